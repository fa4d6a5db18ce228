"""Paged reads for the HTTP API, which never wait for a writer."""
