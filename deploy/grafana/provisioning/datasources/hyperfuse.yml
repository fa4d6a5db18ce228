apiVersion: 1

datasources:
  - name: Prometheus
    uid: hyperfuse-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    jsonData:
      timeInterval: 15s

  - name: Neo4j
    uid: hyperfuse-neo4j
    type: kniepdennis-neo4j-datasource
    access: proxy
    jsonData:
      url: bolt://neo4j:7687
      database: neo4j
      username: neo4j
    secureJsonData:
      # With braces, Grafana would also expand any dollar sign in the password itself.
      password: $NEO4J_PASSWORD
