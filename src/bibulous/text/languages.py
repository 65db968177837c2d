"""The names that babel and polyglossia have for languages, and their BCP 47 tags."""

_NAMES = """af:afrikaans ar:arabic as:assamese az:azerbaijani be:belarusian bg:bulgarian bn:bengali
    bs:bosnian ca:catalan cs:czech cy:welsh da:danish de:german,ngerman,germanb,ngermanb
    de-AT:austrian,naustrian de-CH:swissgerman,nswissgerman dsb:lsorbian,lowersorbian el:greek
    en:english,eng en-AU:australian en-CA:canadian en-GB:british,ukenglish en-NZ:newzealand
    en-US:american,usenglish eo:esperanto es:spanish es-MX:mexican et:estonian eu:basque
    fa:farsi,persian fi:finnish fo:faroese fr:french,francais,frenchb fr-CA:canadien,acadian
    gl:galician gu:gujarati he:hebrew hi:hindi hr:croatian hsb:usorbian,uppersorbian
    hu:magyar,hungarian hy:armenian is:icelandic it:italian ja:japanese kk:kazakh kn:kannada
    ko:korean la:latin lt:lithuanian lv:latvian mk:macedonian ml:malayalam mr:marathi mt:maltese
    nb:norsk,norwegian,bokmal nl:dutch nn:nynorsk pl:polish pt:portuguese,portuges
    pt-BR:brazil,brazilian ro:romanian ru:russian sa:sanskrit se:samin sk:slovak
    sl:slovene,slovenian sq:albanian sr:serbianc sr-Latn:serbian sv:swedish ta:tamil te:telugu
    th:thai tr:turkish uk:ukrainian ur:urdu vi:vietnamese zh:chinese"""

LANGUAGE_TAGS = {
    name: tag
    for tag, names in (row.split(":") for row in _NAMES.split())
    for name in names.split(",")
}
"""For each name, in lower case, its tag."""


def language_code(name: str) -> str:
    """`de` for `ngerman`, `de-AT` or `de_AT`. Any other word comes back in lower case."""
    tag = LANGUAGE_TAGS.get(name.lower(), name)
    return tag.replace("_", "-").partition("-")[0].lower()
