"""The English words that give a trip line its shape, each under a tag that says what it does."""

from bot.reading.words import vocabulary

_TAGGED = {
    # Where
    "from": "from|frm|fron|form|fr|out of|outta|ex|origin|starting in",
    "to": "to|into|next stop|final stop|last stop|destination|bound for|towards",
    "arrow": ">|->|-->|=>|>>|→|➡|⇒|✈",
    "dash": "-|--",
    "via": "via|through|thru|by way of",
    "layover": "layover|layovers|lay over|connecting|connection|connect|transit|transiting|transfer"
    "|transferring|changing planes|change planes|changing",
    "stop": "stop|stops|stopping|stopped|stopover|stop over|passed through|passing through",
    "in": "in|at|near",
    "stay": "stay|staying|visit|visiting|spending|vacation|holiday",
    "was": "was in|were in|was at|been|went to|visited|spent|stayed|after|traveled to|travelled to"
    "|came back from|got back from|returned from"
    "|been staying|been visiting|been living|previously|before that|was visiting|was staying|was there"
    "|left the airport",
    "live": "live|lives|living|based|stationed|resident of|residents of",
    "resident": "resident|residents|local|live there|live here|lives there|lives here|living there"
    "|living here|live on island|moving|relocating|for good|indefinitely|permanently|going home|coming home"
    "|returning home"
    "|is home|where i live|where we live|heading home|flying home|driving home|back home|home to",
    # When
    "arrive": "arrive|arrives|arriving|arrival|arr|land|lands|landing|eta|get in|gets in|getting in"
    "|get there|reach|reaching|gets into|get into|check in|checking in",
    "arrived": "arrived|landed|got to|got in|got here|got back",
    "depart": "leave|leaves|leaving|left|depart|departs|departing|departure|dep|out",
    "back": "back|return|returns|returning",
    "until": "until|till|til",
    "vague": "next week|last week|this week|next month|last month|this month|last weekend|next weekend|soon"
    "|north of|south of|east of|west of|outside|outside of|suburbs of|from home|from here|from there"
    "|from work|st|street"
    "|used to live there|parents live there|family lives there"
    "|january|jan|february|feb|march|april|apr|in may|june|jun|july|jul|august|aug|september|sep|sept"
    "|october|oct|november|nov|december|dec",
    "inexact": "more than|at least|over|longer than|minimum|min|another|extra|additional|extend|extending"
    "|delayed by|postponed by|moved by|pushed back|push back|push it back|shortened by",
    "ago": "ago|old|earlier|later|longer|more|or more|before|less|fewer|shorter|sooner",
    "span": "last|past|within|previous|quarantine|quarantined|quarantining|isolate|isolation",
    # The test
    "test": "test|tests|tested|testing|swab|swabbed|swabs|retest|retested"
    "|drive thru test|drive through test|drive-thru test|drive-through test",
    "taken": "taken|sampled|collected",
    "pcr": "pcr|rt-pcr|rtpcr|qpcr|molecular|naat|rapid pcr",
    "antigen": "antigen|rapid|lateral flow|lft|antibody|antibodies|serology|home test|blood test",
    "negative": "negative|neg|negitive|negtive|not detected|undetected",
    "positive": "positive|pos|postive|possitive|detected|have covid|has covid",
    "pending": "pending|waiting|awaiting|not back|not come back|not in yet|haven't heard|havent heard|not heard|no word"
    "|results expected|result expected|results due|results in|results take|expecting results|processing",
    "result": "result|results|results in hand|in hand|came back|received|got my|due",
    "untested": "untested",
    "doubt": "inconclusive|invalid|indeterminate|not sure|unsure|don't know|dont know|idk|false|expired|lost",
    "wish": "if|need|needs|needed|require|required|hope|hoping|hopefully|should|will|i'll|we'll|would|expect"
    "|expecting|think|maybe|probably|must|plan|planning|assuming|can|could|whether|unless|gonna|getting|?",
    "someone": "wife|husband|partner|son|daughter|friend|friends|mom|mother|dad|father|kid|kids|child"
    "|children|sister|brother|boyfriend|girlfriend|parents|baby|colleague|he|she|his|her|they",
    # How
    "air": "air|plane|airplane|fly|flying|flies|flew|flight|flights|redeye|red eye"
    "|on united|on delta|on american|on jetblue|on southwest|island hopper",
    "car": "car|drive|driving|drives|drove|road trip|roadtrip|rv|camper|motorcycle"
    "|pickup|truck|suv|minivan|vehicle|automobile|zipcar|drivin|uhaul|u-haul|jeep|motorhome|campervan"
    "|motorbike|carpool|carpooling",
    "train": "train|rail|amtrak|acela|ethan allen express",
    "bus": "bus|coach|greyhound|megabus|shuttle|dartmouth coach|peter pan|trailways",
    # Joints
    "not": "not|never|neither|don't|dont|didn't|didnt|haven't|havent|hasn't|hasnt|wasn't|wasnt|isn't|isnt|won't"
    "|wont|aren't|can't|cant|cannot|couldn't|doesn't|doesnt|instead of|rather than|no longer|non|remove"
    "|delete|skip|skipping",
    "no": "no|nobody|no one|none of us|neither of us|without|w/o|none|nope",
    "also": "also|too|as well|plus|add|not just|not only|forgot",
    "fix": "actually|sorry|make that|make it|change|correction|i meant|i mean|meant|instead|no wait|oops"
    "|update|typo|my bad"
    "|*|wrong|scratch that|switch|sry|whoops|woops|nvm|changed|should be|on second thought",
    "with": "with|w/|w",
    "then": "then|onward|onwards",
    "and": "and|&|+|/|or",
    "break": ",|;|.|!|but|(|)|。|、",
    "filler": "delayed until|delayed till|postponed until|postponed till"
    "|air force|no symptoms|first time|round trip|one way|on the way|on my way|on our way|en route"
    "|holiday inn|fresh air|god bless|from what|best way|grad student|in advance|in person|in case"
    "|cross country|cross-country|the one|at kaiser|after work|after school|after lunch|after dinner|at cvs"
    "|from cvs|at walgreens"
    "|on leave|from leave|korean air|jeju air|jin air|air seoul"
    "|air busan|eva air|cebu pacific",
}
TAGS = {phrase: tag for tag, phrases in _TAGGED.items() for phrase in phrases.split("|")}
TAGS |= dict.fromkeys(
    vocabulary("""
    i i'm im i've ive i'd me my myself we we're we've us our you your it it's its that that's this there here a
    an the am is are was were be being do does did done have has had having get gets got go goes going went come
    comes coming came head heading headed travel traveling travelling trip take takes taking took want wants
    wanna like see know tell check say says said on of for by up down off about around approx as so just only
    still yet already now currently right both all each some any one direct directly straight nonstop what
    what's whats when where how which why please pls thanks thank hi hello hey ok okay oh yes yeah well um rules
    rule requirements restrictions entry enter entering apply happens allowed covid covid-19 corona coronavirus
    date dates day time total own personal private rental rent renting rented family business work home
    honeymoon wedding funeral tourist tourists visitor attend booked ticket airport downtown area hotel people
    adults alone together again way starting start morning afternoon evening leg early late may than first
    second number dated delayed postponed pushed moved commuting orders reporting deploying deployed camping
    hiking skiing golfing diving cabin condo house airbnb resort hilton hyatt marriott sheraton westin dusit
    outrigger wait lol btw fyi guys pcs tdy jal ana pal asiana appointment doctor doctor's conference meeting
    school college job student trying try wanting saying asap question quick wondering curious looking info
    information advice help thx retired couple citizen citizens national passport worker contractor crew nurse
    teacher military army reservist grandma grandpa grandmother grandfather grandparents grandkids grandchildren
    cousin cousins aunt uncle relatives folks inlaws fiance fiancee dog dogs pets birthday anniversary reunion
    graduation emergency medical appt surgery treatment training contract assignment interview lunch dinner
    shopping sightseeing getaway dropping picking bringing seeing attending joining helping towing same
    following shortened rescheduled stuck stranded him them originally route bound ski lets let's mention
    cancelled canceled rebooked gas dentist someone since tier tiers schools open reopen reopened nasal saliva
    throat certificate cert proof clinic lab hospital everyone plans really definitely pcsing biking cycling
    walking sailing rides ride trailer sometime anyway anyways though because
    """),
    "filler",
)

DETERMINERS = vocabulary("a an my our his her their some")
TRANSPORT = ("air", "train", "bus", "car")
TEST = vocabulary("test taken pcr antigen negative positive pending result untested")
# Words that may be state codes, but seldom are unless written in capitals.
WORDS_BEFORE_CODES = vocabulary("in or on at by so is no my to am as do be it we of")
CODES_BEFORE_WORDS = vocabulary("me hi oh ok us")
