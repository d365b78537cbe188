# For the Prometheus Operator. Flink labels its pods with the deployment's name.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: shortlist
spec:
  selector:
    matchExpressions:
      - {key: app, operator: In, values: [shortlist, shortlist-serve]}
  podMetricsEndpoints:
    - port: metrics
      interval: 15s
    - port: http
      interval: 15s
