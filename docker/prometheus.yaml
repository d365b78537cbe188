global:
  scrape_interval: 10s
  evaluation_interval: 30s

rule_files:
  - ../deploy/monitoring/alerts.yaml

scrape_configs:
  - job_name: flink
    # By DNS, so that every replica of a scaled service is found.
    dns_sd_configs:
      - names: [jobmanager, taskmanager]
        type: A
        port: 9249
  - job_name: serve
    dns_sd_configs:
      - names: [serve]
        type: A
        port: 8080
