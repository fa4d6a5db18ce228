"""One module for each format. Its `FORMATS` say how it is recognised and which options it takes."""
