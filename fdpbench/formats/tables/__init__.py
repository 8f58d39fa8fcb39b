"""Tables as people save them: delimited text or workbooks, their headers and their numbers."""
