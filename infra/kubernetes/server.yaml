apiVersion: apps/v1
kind: Deployment
metadata:
  name: chainplan-server
spec:
  replicas: 2
  selector:
    matchLabels: { app: chainplan-server }
  template:
    metadata:
      labels: { app: chainplan-server }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 50
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: server
          image: chainplan
          args: [serve]
          envFrom:
            - secretRef: { name: chainplan }
          env:
            - { name: CHAINPLAN_SOLVES, value: '0' }
            - { name: CHAINPLAN_PROXIES, value: '1' }
          ports:
            - { name: http, containerPort: 3000 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          # The ingress goes on sending requests for a moment after a pod is told to stop.
          lifecycle:
            preStop:
              exec: { command: [sleep, '5'] }
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 3Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: chainplan
spec:
  selector: { app: chainplan-server }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: chainplan-server
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: chainplan-server }
