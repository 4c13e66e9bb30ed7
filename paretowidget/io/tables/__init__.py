"""Tables in text files, workbooks and DataFrames."""
