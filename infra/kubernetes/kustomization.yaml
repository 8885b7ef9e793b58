# The database, the ingress and the secret `chainplan` are yours to provide. docs/operating.md says how.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [server.yaml, worker.yaml]
images:
  - { name: chainplan, newName: registry.example.com/chainplan, newTag: 0.1.0 }
