# promtool test rules deploy/monitoring/alerts-test.yaml
rule_files:
  - alerts.yaml

tests:
  - name: a healthy job, with one restart, beside another team's broken job
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_shortlist_events{job_name="shortlist"}
        values: 0+60000x10 0+60000x20
      - series: flink_taskmanager_job_task_operator_shortlist_reason_rejections{job_name="shortlist",reason="a"}
        values: 0+60x10 0+60x20
      - series: flink_taskmanager_job_task_operator_pendingRecords{job_name="shortlist"}
        values: 5000x30
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="shortlist"}
        values: 0+60x30
      - series: flink_jobmanager_job_numRestarts{job_name="shortlist"}
        values: 0x10 1x20
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="other"}
        values: 0x30
      - series: flink_jobmanager_job_numRestarts{job_name="other"}
        values: 0+1x30
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[30m])
        eval_time: 30m
        exp_samples: []

  - name: the tasks vanish after ten minutes
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_shortlist_events{job_name="shop_eu"}
        values: 0+60x9 stale
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="shop_eu"}
        values: 0+60x9 540x20
      - series: flink_jobmanager_job_numRestarts{job_name="shop_eu"}
        values: 0x9 1+1x20
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 11m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 16m
        exp_samples:
          - { labels: '{alertname="ShortlistDown"}', value: 1 }
          - { labels: '{alertname="ShortlistCheckpointsStalled"}', value: 1 }
          - { labels: '{alertname="ShortlistRestarting"}', value: 1 }

  - name: 100 s of backlog, and two reasons that each reject 0.8%
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_shortlist_events{job_name="shop_eu"}
        values: 0+60000x30
      - series: flink_taskmanager_job_task_operator_pendingRecords{job_name="shop_eu"}
        values: 100000x30
      - series: flink_taskmanager_job_task_operator_shortlist_reason_rejections{job_name="shop_eu",reason="a"}
        values: 0+480x30
      - series: flink_taskmanager_job_task_operator_shortlist_reason_rejections{job_name="shop_eu",reason="b"}
        values: 0+480x30
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="ShortlistFallingBehind"}', value: 1 }
          - { labels: '{alertname="ShortlistRejectingEvents"}', value: 1 }

  - name: losses on both sides of each threshold, and those that need no action
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_shortlist_events{job_name="shop_eu"}
        values: 0+60000x90
      - series: flink_taskmanager_job_task_operator_shortlist_cause_losses{job_name="shop_eu",cause="lateClick"}
        values: 0+70x90
      - series: flink_taskmanager_job_task_operator_shortlist_cause_losses{job_name="shop_eu",cause="unmatchedClick"}
        values: 0+50x90
      - series: flink_taskmanager_job_task_operator_shortlist_cause_losses{job_name="shop_eu",cause="lateConversion"}
        values: 0+5x90
      - series: flink_taskmanager_job_task_operator_shortlist_cause_losses{job_name="shop_eu",cause="unmatchedConversion"}
        values: 0+7x90
      - series: flink_taskmanager_job_task_operator_shortlist_cause_losses{job_name="shop_eu",cause="repeatedClick"}
        values: 0+600x90
      - series: flink_taskmanager_job_task_operator_shortlist_cause_losses{job_name="shop_eu",cause="forgottenItem"}
        values: 0+6000x90
    promql_expr_test:
      - expr: count by (alertname, cause) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: []
      - expr: count by (alertname, cause) (ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples:
          - { labels: '{alertname="ShortlistLosingClicks",cause="lateClick"}', value: 1 }
          - { labels: '{alertname="ShortlistLosingConversions",cause="unmatchedConversion"}', value: 1 }

  - name: one of two deployments vanishes
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_shortlist_events{job_name="shop_eu"}
        values: 0+60x9 stale
      - series: flink_taskmanager_job_task_operator_shortlist_events{job_name="shop_us"}
        values: 0+60x30
    promql_expr_test:
      - expr: count by (alertname, job_name) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - { labels: '{alertname="ShortlistDown",job_name="shop_eu"}', value: 1 }

  - name: no job ever reports
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples:
          - { labels: '{alertname="ShortlistDown"}', value: 1 }

  - name: output is lost before the first scrape, and events two hours later
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_shortlist_events{job_name="shop_eu"}
        values: 0+60x200
      - series: flink_taskmanager_job_task_operator_shortlist_lostTransactions{job_name="shop_eu"}
        values: 1x200
      - series: flink_taskmanager_job_task_operator_shortlist_expiredEvents{job_name="shop_eu"}
        values: 0x120 7x80
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - { labels: '{alertname="ShortlistLostOutput"}', value: 1 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 125m
        exp_samples:
          - { labels: '{alertname="ShortlistLostEvents"}', value: 1 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 190m
        exp_samples: []

  - name: one server behind a forgotten transaction, and one that loses impressions
    interval: 1m
    input_series:
      - series: shortlist_server_stale_seconds{instance="a",of="sets"}
        values: 0+60x10
      - series: shortlist_server_stale_seconds{instance="b",of="sets"}
        values: 1x10
      - series: shortlist_server_stale_seconds{instance="b",of="rejections"}
        values: 300x10
      - series: shortlist_server_lost_impressions_total{instance="a"}
        values: 0x10
      - series: shortlist_server_lost_impressions_total{instance="b"}
        values: 0x5 7x5
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing",instance!=""})
        eval_time: 10m
        exp_samples:
          - labels: '{alertname="ShortlistServesStaleSets",instance="a"}'
            value: 1
          - labels: '{alertname="ShortlistLosesImpressions",instance="b"}'
            value: 1
