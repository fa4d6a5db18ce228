groups:
  - name: hyperfuse
    rules:
      # Raise the 900 seconds above your longest recompute, and above the period of `serve --cron`.
      - alert: HyperfuseFramesStale
        expr: hyperfuse_seconds_since_success > 900 and on (job, instance) hyperfuse_neo4j_up == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The frames of {{ $labels.hypergraph }} were last known to match its data {{ $value | humanizeDuration }} ago."

      - alert: HyperfuseFramesLagging
        expr: hyperfuse_lag_seconds > 60 unless on (job, instance, hypergraph) hyperfuse_state{state="failed"} == 1
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "An edit to {{ $labels.hypergraph }} has waited {{ $value | humanizeDuration }} for its frames."

      - alert: HyperfuseFramesFailed
        expr: hyperfuse_state{state="failed"} == 1
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "The last recompute of {{ $labels.hypergraph }} failed. The query recent-runs says why."

      - alert: HyperfuseNeo4jDown
        expr: hyperfuse_neo4j_up == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "hyperfuse at {{ $labels.instance }} gets no answer from Neo4j."

      - alert: HyperfuseDown
        expr: up{job="hyperfuse"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "hyperfuse at {{ $labels.instance }} is down, or refuses the token."
