# Run with: promtool test rules alerts.test.yml
rule_files:
  - alerts.yml

tests:
  - name: only frames that stay unconfirmed are stale
    interval: 1m
    input_series:
      - series: hyperfuse_neo4j_up{job="hyperfuse", instance="a"}
        values: 1x30
      - series: hyperfuse_seconds_since_success{job="hyperfuse", instance="a", hypergraph="stuck"}
        values: 0+60x30
      - series: hyperfuse_seconds_since_success{job="hyperfuse", instance="a", hypergraph="idle"}
        values: 2x30
      - series: hyperfuse_seconds_since_success{job="hyperfuse", instance="a", hypergraph="checked after a restart"}
        values: 2x18 86400 86460 2x10
    alert_rule_test:
      - alertname: HyperfuseFramesStale
        eval_time: 20m
      - alertname: HyperfuseFramesStale
        eval_time: 21m
        exp_alerts:
          - exp_labels: {severity: warning, job: hyperfuse, instance: a, hypergraph: stuck}
            exp_annotations:
              summary: The frames of stuck were last known to match its data 21m 0s ago.

  - name: a lag alerts if it lasts, unless a failure explains it
    interval: 1m
    input_series:
      - series: hyperfuse_lag_seconds{hypergraph="stuck"}
        values: 0+60x5
      - series: hyperfuse_lag_seconds{hypergraph="large load"}
        values: 0 0 0 70 130 0
      - series: hyperfuse_lag_seconds{hypergraph="broken"}
        values: 0+60x5
      - series: hyperfuse_state{hypergraph="broken", state="failed"}
        values: 1x5
    alert_rule_test:
      - alertname: HyperfuseFramesLagging
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: warning, hypergraph: stuck}
            exp_annotations:
              summary: An edit to stuck has waited 4m 0s for its frames.

  - name: a failure alerts until it is mended, unless it is brief
    interval: 1m
    input_series:
      - series: hyperfuse_state{hypergraph="broken", state="failed"}
        values: 0 1 1 1 1 0
      - series: hyperfuse_state{hypergraph="brief", state="failed"}
        values: 0 0 0 1 0 0
      - series: hyperfuse_state{hypergraph="healthy", state="current"}
        values: 1x5
    alert_rule_test:
      - alertname: HyperfuseFramesFailed
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, hypergraph: broken, state: failed}
            exp_annotations:
              summary: The last recompute of broken failed. The query recent-runs says why.
      - alertname: HyperfuseFramesFailed
        eval_time: 5m

  - name: Neo4j being down is one alert, not one for each hypergraph
    interval: 1m
    input_series:
      - series: hyperfuse_neo4j_up{job="hyperfuse", instance="a"}
        values: 1 0x29
      - series: hyperfuse_seconds_since_success{job="hyperfuse", instance="a", hypergraph="trips"}
        values: 0+60x30
    alert_rule_test:
      - alertname: HyperfuseFramesStale
        eval_time: 30m
      - alertname: HyperfuseNeo4jDown
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical, job: hyperfuse, instance: a}
            exp_annotations:
              summary: hyperfuse at a gets no answer from Neo4j.

  - name: a service that cannot be scraped is down
    interval: 1m
    input_series:
      - series: up{job="hyperfuse", instance="a"}
        values: 1 0 0 0
      - series: up{job="another", instance="b"}
        values: 0x3
    alert_rule_test:
      - alertname: HyperfuseDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, job: hyperfuse, instance: a}
            exp_annotations:
              summary: hyperfuse at a is down, or refuses the token.
