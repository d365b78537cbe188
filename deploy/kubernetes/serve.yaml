# The HTTP front. Replace the image and the brokers, and create the ConfigMap and the Secrets as
# docs/deploying.md shows.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: shortlist-serve
spec:
  replicas: 2
  selector:
    matchLabels:
      app: shortlist-serve
  template:
    metadata:
      labels:
        app: shortlist-serve
    spec:
      automountServiceAccountToken: false
      containers:
        - name: serve
          image: registry.example.com/shortlist-serve:0.3.0
          args:
            - --bootstrap-servers=kafka.example.com:9093
            - --kafka-config=/etc/shortlist/kafka.properties
            - --http-host=0.0.0.0
            - --read-token-file=/etc/shortlist-tokens/read
            - --write-token-file=/etc/shortlist-tokens/write
          ports:
            - name: http
              containerPort: 8080
          # It stays ready while Kafka is down, and serves the last sets.
          readinessProbe:
            httpGet:
              path: /health
              port: http
          resources:
            requests:
              cpu: 500m
            limits:
              memory: 1Gi
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
          envFrom:
            - secretRef:
                name: shortlist-kafka
          volumeMounts:
            - name: kafka-config
              mountPath: /etc/shortlist
              readOnly: true
            - name: tokens
              mountPath: /etc/shortlist-tokens
              readOnly: true
      volumes:
        - name: kafka-config
          configMap:
            name: shortlist-kafka
        - name: tokens
          secret:
            secretName: shortlist-tokens
---
apiVersion: v1
kind: Service
metadata:
  name: shortlist-serve
spec:
  selector:
    app: shortlist-serve
  ports:
    - port: 80
      targetPort: http
