apiVersion: 1

providers:
  - name: hyperfuse
    type: file
    options:
      path: /var/lib/grafana/dashboards
