"""Files in and out: one module a format, behind `read.read` and `write.write`."""
