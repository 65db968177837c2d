"""Turns a language tag in `langid`, as reference managers write it, into babel's name.

This follows Biber, whose choice of tags and names differs from that of `text/languages.py`: it
has no name for `de`, and takes `en-US` for `english`.
"""

_TAGS = """afrikaans:af,af-ZA albanian:sq,sq-AL arabic:ar,ar-001 armenian:hy,hy-AM
    asturian:ast,ast-ES australian:en-AU austrian:de-AT basque:eu,eu-ES bengali:bn,bn-BD
    brazilian:pt-BR breton:br british:en-GB bulgarian:bg,bg-BG canadian:en-CA canadien:fr-CA
    catalan:ca,ca-AD,ca-ES coptic:cop croatian:hr,hr-HR czech:cs,cs-CZ danish:da,da-DK divehi:dv
    dutch:nl,nl-NL english:en,en-US esperanto:eo,eo-001 estonian:et,et-EE ethiopia:am
    farsi:fa,fa-IR finnish:fi,fi-FI french:fr,fr-FR friulan:fur galician:gl,gl-ES german:de-DE
    greek:el,el-CY,el-GR hebrew:he,he-IL hindi:hi,hi-IN icelandic:is,is-IS indonesia:id
    interlingua:ia irish:ga,ga-IE italian:it,it-IT japanese:ja,ja-JP kannada:kn,kn-IN lao:lo
    latvian:lv,lv-LV lithuanian:lt,lt-LT lowersorbian:dsb,dsb-DE magyar:hu,hu-HU
    malayalam:ml,ml-IN marathi:mr,mr-IN mongolian:mn naustrian:de-AT-1996 newzealand:en-NZ
    ngerman:de-1996,de-DE-1996 norsk:nb,nb-NO nswissgerman:de-CH-1996 nynorsk:nn,nn-NO occitan:oc
    piedmontese:pms polish:pl,pl-PL portuguese:pt,pt-PT romanian:ro,ro-RO romansh:rm
    russian:ru,ru-RU samin:se,se-NO sanskrit:sa,sa-IN scottish:gd serbian:sr,sr-Cyrl,sr-Latn
    slovak:sk,sk-SK slovenian:sl,sl-SI spanish:es,es-ES swedish:sv,sv-SE swissgerman:de-CH
    tamil:ta,ta-IN telugu:te,te-IN thai:th,th-TH tibetan:bo turkish:tr,tr-TR turkmen:tk
    UKenglish:en-UK ukrainian:uk,uk-UA uppersorbian:hsb,hsb-DE urdu:ur,ur-IN vietnamese:vi,vi-VN
    welsh:cy,cy-GB"""

BABEL_NAMES = {
    tag: name for name, tags in (row.split(":") for row in _TAGS.split()) for tag in tags.split(",")
}
