"""Users' tables, from text files and workbooks."""
