"""Open an archive of any kind, by its contents."""

from hazmap.inputs.decoding import decode_text
from hazmap.inputs.errors import InputError, refuse
from hazmap.inputs.files import InputFile
from hazmap.inputs.tables.workbooks import is_workbook
from hazmap.layers.weather.isd import is_isd, read_isd_records, read_isd_table
from hazmap.layers.weather.reports import Archive
from hazmap.layers.weather.sheets import sheet_of_text, sheet_of_workbook
from hazmap.layers.weather.table import read_table
from hazmap.layers.weather.unpacking import unpack
from hazmap.text.catalogue import say


def read_archive(file: InputFile) -> Archive:
    try:
        return _read(unpack(file))
    except InputError as error:
        cause = say("error.at_line", line=error.line, cause=error.message) if error.line else error.message
        raise refuse("archive.named", path=file.name, cause=cause) from None


def _read(raw: bytes) -> Archive:
    if is_workbook(raw):
        sheet = sheet_of_workbook(raw)
    elif is_isd(text := decode_text(raw)):
        return read_isd_records(text)
    else:
        sheet = sheet_of_text(text)
    return read_isd_table(sheet) if "WND" in map(str.upper, sheet.header) else read_table(sheet)
