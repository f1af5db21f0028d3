"""The interface. Nothing here is stable. Each line uses only the lines below it:

frame, menu
a folder for each page, named like its route
inference, entry
reports
links, keeping
session
display, work
"""
