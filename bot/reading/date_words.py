"""The names of months, weekdays and nearby days in English, Spanish, Japanese and Korean."""

from bot.reading.words import numbered

MONTHS = numbered(
    "january|jan|enero|ene february|feb|febrero march|mar|marzo april|apr|abril|abr may|mayo june|jun|junio "
    "july|jul|julio august|aug|agosto|ago september|sep|sept|septiembre|setiembre october|oct|octubre "
    "november|nov|noviembre december|dec|diciembre|dic"
)
WEEKDAYS = numbered(
    "monday|mon|lunes|lun tuesday|tue|tues|martes wednesday|wed|weds|miercoles|mie "
    "thursday|thu|thur|thurs|jueves|jue friday|fri|viernes"
    "|vie saturday|sat|sabado|sab sunday|sun|domingo|dom",
    start=0,
)
ASIAN_WEEKDAYS = numbered("月|월 火|화 水|수 木|목 金|금 土|토 日|일", start=0)

DAYS_FROM_TODAY = {
    name: days
    for days, names in {
        -2: "day before yesterday|anteayer|antier|antes ayer|一昨日|おととい|그저께|그제",
        -1: "yesterday|last night|ayer|anoche|昨日|きのう|昨夜|어제|어젯밤",
        0: "today|tonight|tonite|now|right now|hoy|ahora|今日|きょう|本日|今夜|今朝|今晩|오늘|지금",
        1: "tomorrow|tmrw|tmr|tmw|tomorow|tommorow|tommorrow|2moro|manana|明日|あした|あす|내일",
        2: "day after tomorrow|pasado manana|明後日|あさって|모레|내일모레|내일 모레",
        3: "明々後日|しあさって|글피",
    }.items()
    for name in names.split("|")
}
# Whole weeks, Monday to Sunday, and whole months, counted from this one.
WEEKS_FROM_NOW = {
    name: weeks
    for weeks, names in {
        -1: "last week|semana pasada|先週|지난주|지난 주|저번주|저번 주",
        0: "this week|esta semana|今週|이번주|이번 주",
        1: "next week|proxima semana|semana que viene|semana proxima|来週|다음주|다음 주",
        2: "week after next|再来週|다다음주|다다음 주",
    }.items()
    for name in names.split("|")
}
MONTHS_FROM_NOW = {
    name: months
    for months, names in {
        -1: "last month|mes pasado|先月|지난달|지난 달",
        0: "this month|este mes|今月|이번달|이번 달",
        1: "next month|proximo mes|mes que viene|来月|다음달|다음 달",
    }.items()
    for name in names.split("|")
}
THIS = ("this", "coming", "this coming", "este", "今度", "이번", "오는")
NEXT = ("next", "proximo", "que viene", "次", "다음")
LAST = ("last", "past", "this past", "pasado", "前", "지난", "저번")
DAYS_IN = {
    "day": 1,
    "dia": 1,
    "日": 1,
    "일": 1,
    "week": 7,
    "wk": 7,
    "semana": 7,
    "週間": 7,
    "주": 7,
    "주일": 7,
}
