"""What stands behind the public names in `bibulous`. It never prints, exits or keeps state."""

from bibulous.api.bibdata import Bibdata as Bibdata
from bibulous.api.databases import Database as Database
from bibulous.api.databases import Entry as Entry
from bibulous.api.databases import load_database as load_database
from bibulous.api.databases import parse_database as parse_database
from bibulous.api.databases import write_database as write_database
from bibulous.api.jobs import Result as Result
from bibulous.api.jobs import format_entries as format_entries
from bibulous.api.jobs import run_job as run_job
from bibulous.api.names import Name as Name
from bibulous.api.names import parse_name as parse_name
from bibulous.api.names import split_names as split_names
from bibulous.diagnostics import BibulousError as BibulousError
from bibulous.diagnostics import Diagnostic as Diagnostic
