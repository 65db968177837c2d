"""The options of a template style, and their defaults."""

from bibulous.hints import Any

Options = dict[str, Any]

OPTION_HOLDERS = ("option", "options")
"""The variables through which a template reads an option, as in `<option.edmsg1>`."""

DEFAULTS: Options = {
    "allow_scripts": False,
    "autocomplete_doi": None,
    "backrefmsg1": "Cited on page",
    "backrefmsg2": "Cited on pages",
    "backrefs": False,
    "backrefseq1": "sq.",
    "backrefseq2": "sqq.",
    "backrefstyle": "none",
    "bibitemsep": None,
    "case_sensitive_field_names": False,
    "check_preamble": False,
    "edmsg1": ", ed.",
    "edmsg2": ", eds",
    "etal_message": r", \textit{et al.}",
    "fields_replace_variables": True,
    "locale": None,
    "maxauthors": 9,
    "maxeditors": 5,
    "merge_punctuation": False,
    "minauthors": 9,
    "mineditors": 5,
    "name_separator": "and",
    "namelist_format": "first_name_first",
    "omit_fields": (),
    "omit_types": (),
    "period_after_initial": True,
    "procspie_as_journal": False,
    "punctuation_in_quotes": False,
    "show_urls": False,
    "sort_case": True,
    "sort_order": "forward",
    "terse_inits": False,
    "undefstr": "???",
    "use_abbrevs": True,
    "use_citeextract": True,
    "use_firstname_initials": True,
    "use_name_ties": False,
}
