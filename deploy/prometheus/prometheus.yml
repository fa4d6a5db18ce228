global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: hyperfuse
    authorization:
      credentials_file: /run/secrets/hyperfuse_token
    static_configs:
      - targets: ["hyperfuse:8000"]
