"""The words of publishers' headings and cells. Each is written as `columns.key` folds it."""

from data.feeds.columns import key


def _keys(text: str) -> tuple[str, ...]:
    return tuple(map(key, text.split()))


# In order of preference, for a file that has several.
DATES = _keys(
    """date report_date date_reported reported_date reporting_date date_report date_of_report date_rep
    submission_date week_ending week_end week_ending_date week_end_date end_date calendar_end_date test_date as_of as_of_date
    fecha data datum jour dato tanggal meldedatum date_of_publication notification_date specimen_date
    observation_date 日付 年月日 公表日 公表_年月日 날짜 일자 기준일 日期 дата"""
)
PERIOD_STARTS = _keys("start_date calendar_start_date period_start date_start")
# The day on which a snapshot was taken, or a row last changed.
UPDATES = _keys("last_update last_updated updated updated_at")
# Cases dated so go on being added to past days.
EVENT_WORDS = _keys("specimen onset sample episode refdatum")
WEEK_STARTS = _keys("week_start week_starting week_start_date week_beginning week_commencing start_of_week")
WEEKS = _keys(
    """year_week epi_week iso_week iso_year_week epidemiological_week mmwr_week week week_number week_no wk ew
    semana semana_epidemiologica semaine woche kalenderwoche meldewoche settimana 週 주차"""
)
YEARS = _keys("year epi_year iso_year mmwr_year current_mmwr_year año année jahr meldejahr anno 年 연도")
MONTHS = _keys("month mes mois monat mese 月 월")
DAYS = _keys("day día tag giorno 日 일")
DATE_WORDS = _keys("date fecha datum data time timestamp")

COUNTRIES = _keys(
    """country countries nation country_region countries_and_territories country_territory country_area
    country_territory_area country_or_area country_or_territory admin0 adm0 país pays paese stato 国 国名 국가
    国家 страна"""
)
STATES = _keys("state states state_territory state_ut estado uf")
PROVINCES = _keys(
    """province province_state state_province province_territory
    prefecture canton canton_and_fl kanton bundesland admin1 adm1 provincia provincie pr
    ccaa comunidad comunidad_autónoma departamento département dep entidad provinsi voivodeship
    województwo oblast governorate 都道府県 都道府県名 縣市 시도 시도명 省 省份"""
)
REGIONS = _keys("region regione região subregion nuts nuts1 nuts2 territory island 地域 지역 регион")
COUNTIES = _keys("county counties parish borough admin2 adm2 condado")
DISTRICTS = _keys("district distrito landkreis kreis bezirk nuts3 health_region local_authority")
TOWNS = _keys(
    """city town municipality municipio ciudad cidade commune comune gemeinde gemeente zip zipcode postcode
    postal 市区町村 市区町村名 鄉鎮 시군구"""
)
PLACES = _keys("area place location jurisdiction reporting_area entity geography geo lugar")
CODE_WORDS = _keys(
    "code codes id iso iso2 iso3 alpha2 alpha3 abbr abbrev abbreviation cod codice código sigla fips pcode key"
)
NAME_WORDS = _keys("name names nombre nome nom denominazione label en english de 3166 1 2 3 alpha")

DAILY_WORDS = _keys(
    """new newly daily weekly per_day today incident nuevos nuevas diarios novos nuovi nouveaux neue neu nieuwe
    increase 1日ごとの発表数 新規 신규 新增"""
)
TOTAL_WORDS = _keys(
    """cumulative cumulated cumul accumulated running totales totale totali total to_date so_far cum tot
    acumulados acumulado acum kumuliert sum gesamt 累計 累積 누적 累计"""
)
FILLER_WORDS = _keys(
    """number_of no_of count covid19 covid reported performed done by_publish_date by_specimen_date laboratory
    of due_to 各地の lab number num anzahl anz nombre_de numero_de mpox monkeypox dengue cholera measles ebola influenza"""
)
COUNTS = {
    "cases": _keys(
        """cases case confirmed confirmed_cases cases_confirmed positive_cases infections infected casos
        casos_confirmados confirmados confirmado casi cas cas_confirmés fälle faelle fall gevallen kasus conf nconf
        陽性者数 感染者数 感染者 확진자 확진자수 확진 确诊 确诊病例 確定病例數"""
    ),
    "tests": _keys("tests test tested test_results pcr_tests pruebas testes tamponi 検査数 検査件数 검사수"),
    "positives": _keys(
        "positives positive positive_tests tests_positive positive_results tested_positive positivos"
    ),
    "prison_cases": _keys("prison prison_cases inmate_cases cases_in_prison cases_in_prisons"),
    "prison_tests": _keys("prison_tests inmate_tests"),
    "prison_positives": _keys("prison_positives inmate_positives prison_positive_tests"),
}
# Whole headings whose words mislead: Italy's "totale positivi" are those ill now, and OpenDengue's total is a week's.
DAILY_CASES = _keys("nuovi_positivi dengue_total numtoday")
OTHER_MEASURES = _keys(
    """death deaths deceased dead fatalities recovered recoveries recovery active severe tests tested testing
    hospitalized hospitalised hospitalizations hospitalisations admissions icu vaccinations vaccinated doses
    muertes fallecidos defunciones óbitos décès decessi deceduti todesfälle"""
)
RATE_WORDS = _keys("rate incidence inzidenz per percent avg average taux tasa")
POPULATIONS = _keys(
    """population pop residents inhabitants total_population pop_data pop_estimate population_estimate estimated_population
    populacao_tcu     población população popolazione einwohner anz_einwohner bevölkerung 人口 인구"""
)
# A table with a row for each thing measured.
MEASURES = _keys("indicator metric measure variable type case_type status category series")
VALUES = _keys("value values count metric_value obs_value weekly_count daily_count number")

# Columns that divide an area's people, whose rows add up.
GROUPS = _keys(
    """age age_group age_groups age_band age_range age_class cl_age90 age_category sex gender altersgruppe geschlecht
    edad grupo_edad sexo sexe classe_age sesso fascia_età 年代 年齢 年齡層 性別 연령대 성별"""
)
WHOLES = _keys(
    """all total totals grand_total subtotal all_areas all_ages all_age_groups all_regions all_states both
    both_sexes overall persons national nationwide statewide gesamt insgesamt totale todos tous ambos
    合計 全国 総数 합계 전체"""
)
GROUPINGS = _keys(
    """world global international worldwide africa asia europe north_america south_america america americas
    oceania european_union eu eea eu_eea western_pacific south_east_asia eastern_mediterranean high_income
    low_income upper_middle_income lower_middle_income afro amro emro euro searo wpro"""
)
NOWHERE = _keys("other others unknown unassigned unspecified missing not_reported n_a")

STATUSES = _keys("status tier level color colour category risk_level list")
SINCE = _keys("since from effective effective_date effective_from start start_date")
ANNOUNCED = _keys("announced announced_on date_announced announcement_date")
