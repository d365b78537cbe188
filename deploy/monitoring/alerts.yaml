# For every Flink job that has Shortlist's metrics, whatever its name. Flink exports its counters as
# gauges; they start from 0 at a restart, which rate() allows for.
groups:
  - name: shortlist
    rules:
      - record: job_name:shortlist_seen:1d
        expr: group by (job_name) (last_over_time(flink_taskmanager_job_task_operator_shortlist_events[1d]))

      # A job that is silent for a day counts as retired, unless there is no other.
      - alert: ShortlistDown
        expr: |
          (job_name:shortlist_seen:1d unless on (job_name) flink_taskmanager_job_task_operator_shortlist_events)
          or absent(job_name:shortlist_seen:1d)
        for: 3m
        labels:
          severity: critical
        annotations:
          summary: No task of {{ or $labels.job_name "Shortlist" }} reports. Restore it within --transaction-timeout.

      - alert: ShortlistCheckpointsStalled
        expr: |
          sum by (job_name) (changes(flink_jobmanager_job_numberOfCompletedCheckpoints[3m])) == 0
          and job_name:shortlist_seen:1d
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.job_name }} completes no checkpoint, so it commits no decision."

      - alert: ShortlistRestarting
        expr: |
          sum by (job_name) (increase(flink_jobmanager_job_numRestarts[15m])) > 3
          and job_name:shortlist_seen:1d
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job_name }} keeps restarting. Flink's web UI has the exception."

      # In seconds of work at the present rate, so that one threshold suits any traffic.
      - alert: ShortlistFallingBehind
        expr: |
          sum by (job_name) (flink_taskmanager_job_task_operator_pendingRecords) > 1000
          and
          sum by (job_name) (flink_taskmanager_job_task_operator_pendingRecords)
            > 60 * sum by (job_name) (rate(flink_taskmanager_job_task_operator_shortlist_events[5m]))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job_name }} is over a minute behind. Raise its parallelism, or a hot tenant's batch."

      - alert: ShortlistRejectingEvents
        expr: |
          sum by (job_name) (rate(flink_taskmanager_job_task_operator_shortlist_reason_rejections[5m]))
            > 0.01 * sum by (job_name) (rate(flink_taskmanager_job_task_operator_shortlist_events[5m]))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job_name }} rejects over 1% of events. The rejected topic says why."

      # A few events in a hundred are clicks, and a few in a thousand conversions, so each of these
      # fires where some percent of them are lost. Repeats and forgotten items are usual in a healthy job.
      - alert: ShortlistLosingClicks
        expr: |
          sum by (job_name, cause) (rate(flink_taskmanager_job_task_operator_shortlist_cause_losses{cause=~"(late|unmatched)Click"}[1h]))
            > on (job_name) group_left 0.001 * sum by (job_name) (rate(flink_taskmanager_job_task_operator_shortlist_events[1h]))
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job_name }} loses clicks as {{ $labels.cause }}. Raise awaitClicks, or check the ids that they name."

      - alert: ShortlistLosingConversions
        expr: |
          sum by (job_name, cause) (rate(flink_taskmanager_job_task_operator_shortlist_cause_losses{cause=~"(late|unmatched)Conversion"}[1h]))
            > on (job_name) group_left 0.0001 * sum by (job_name) (rate(flink_taskmanager_job_task_operator_shortlist_events[1h]))
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job_name }} loses conversions as {{ $labels.cause }}. Raise awaitConversions, or check that their clicks are sent."

      # These two fire for an hour. A restore counts its loss before the first scrape, so increase()
      # would never see it.
      - alert: ShortlistLostEvents
        expr: |
          sum by (job_name) (
            max_over_time(flink_taskmanager_job_task_operator_shortlist_expiredEvents[1h])
            unless max_over_time(flink_taskmanager_job_task_operator_shortlist_expiredEvents[1h])
              == flink_taskmanager_job_task_operator_shortlist_expiredEvents offset 1h
          ) > 0
        labels:
          severity: critical
        annotations:
          summary: "Kafka deleted events before {{ $labels.job_name }} read them. Raise the topic's retention."

      - alert: ShortlistLostOutput
        expr: |
          sum by (job_name) (
            max_over_time(flink_taskmanager_job_task_operator_shortlist_lostTransactions[1h])
            unless max_over_time(flink_taskmanager_job_task_operator_shortlist_lostTransactions[1h])
              == flink_taskmanager_job_task_operator_shortlist_lostTransactions offset 1h
          ) > 0
        labels:
          severity: critical
        annotations:
          summary: "Kafka aborted output of {{ $labels.job_name }}. Raise --transaction-timeout."

  - name: shortlist-serve
    rules:
      - alert: ShortlistServesStaleSets
        expr: shortlist_server_stale_seconds{of!="rejections"} > 120
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} serves old {{ $labels.of }}. Its /health says why."

      - alert: ShortlistLosesImpressions
        expr: increase(shortlist_server_lost_impressions_total[10m]) > 0
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} loses impressions, so their clicks earn nothing. Its log says why."
