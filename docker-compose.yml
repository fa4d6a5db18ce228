# Neo4j and the hyperfuse service; `--profile dashboards` adds Prometheus and Grafana.
# docs/local-neo4j.md says which passwords to set. None has a default.
name: hyperfuse

services:
  neo4j:
    image: neo4j:5.26.30-community
    restart: unless-stopped
    stop_grace_period: 2m
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD to 8 or more characters}
      NEO4J_server_memory_heap_max__size: ${HYPERFUSE_HEAP:-1g}
      NEO4J_db_tx__log_rotation_retention__policy: 256M size
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      # The change journal needs APOC's triggers. The image holds APOC Core, so nothing is downloaded.
      NEO4J_PLUGINS: '["apoc"]'
      NEO4J_dbms_security_procedures_allowlist: apoc.trigger.*
      NEO4J_dbms_security_procedures_unrestricted: apoc.trigger.*
      NEO4J_apoc_trigger_enabled: "true"
      NEO4J_apoc_trigger_refresh: "500"
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - neo4j-data:/data
    healthcheck:
      # The image reads a NEO4J_PASSWORD variable as a setting, so the password is cut from NEO4J_AUTH.
      test:
        - CMD-SHELL
        - NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$${NEO4J_AUTH#neo4j/}" cypher-shell "RETURN 1"
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 2m

  hyperfuse:
    build: .
    command: [hyperfuse, serve, --host, 0.0.0.0, --port, "8000"]
    restart: unless-stopped
    init: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on:
      neo4j:
        condition: service_healthy
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?set NEO4J_PASSWORD to 8 or more characters}
      HYPERFUSE_TOKEN: ${HYPERFUSE_TOKEN:?set HYPERFUSE_TOKEN to the bearer token for the HTTP API}
      HYPERFUSE_JOURNAL: "true"
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import httpx; httpx.get("http://127.0.0.1:8000/healthz", trust_env=False).raise_for_status()
      interval: 15s
      timeout: 10s
      retries: 3
      start_period: 1m

  prometheus:
    profiles: [dashboards]
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    depends_on: [hyperfuse]
    secrets:
      # Prometheus runs as nobody, and some versions of Compose make a secret readable by root alone.
      - source: hyperfuse_token
        uid: "65534"
        gid: "65534"
        mode: 0444
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus-data:/prometheus

  grafana:
    profiles: [dashboards]
    image: grafana/grafana:12.2.0
    restart: unless-stopped
    depends_on: [neo4j, prometheus]
    # The container insists on its password. Compose itself would ask for it even with this profile off.
    entrypoint:
      - sh
      - -c
      - ': "$${GF_SECURITY_ADMIN_PASSWORD:?set GRAFANA_PASSWORD}" && exec /run.sh'
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:-}
      # In the background: with PREINSTALL_SYNC a failed download ends Grafana, which then restarts for ever.
      GF_PLUGINS_PREINSTALL: kniepdennis-neo4j-datasource@1.3.2
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:?set NEO4J_PASSWORD to 8 or more characters}
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/var/lib/grafana/dashboards:ro
      - grafana-data:/var/lib/grafana

secrets:
  hyperfuse_token:
    environment: HYPERFUSE_TOKEN

volumes:
  neo4j-data:
  prometheus-data:
  grafana-data:
