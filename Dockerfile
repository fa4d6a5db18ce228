FROM python:3.12-slim AS build
WORKDIR /source
COPY pyproject.toml README.md LICENSE ./
COPY scripts/build_metadata.py scripts/
COPY core core
COPY cypher cypher
COPY service service
RUN python -m venv /opt/hyperfuse && /opt/hyperfuse/bin/pip install --no-cache-dir .

FROM python:3.12-slim
RUN useradd --create-home --uid 10001 --user-group hyperfuse
COPY --from=build /opt/hyperfuse /opt/hyperfuse
# The installed code belongs to root, so Numba keeps what it compiles in the user's home.
ENV PATH=/opt/hyperfuse/bin:$PATH \
    NUMBA_CACHE_DIR=/home/hyperfuse/.cache/numba \
    PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/hyperfuse
EXPOSE 8000
CMD ["hyperfuse", "serve", "--host", "0.0.0.0", "--port", "8000"]
