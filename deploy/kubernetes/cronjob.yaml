# Diagonalizes /data/a.parquet every night, from a volume that all pods share.
#   kubectl apply -n NAMESPACE -f deploy/kubernetes/cronjob.yaml
# Set the image, the claim and the paths first.
#
# The pod is the driver (client mode), because in cluster mode spark-submit exits 0 after a failure.
# So the Job sees Shatter's own exit code, and a retry goes on from the checkpoint.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: shatter
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: shatter
rules:
  - apiGroups: [""]
    resources: [pods, services, configmaps, persistentvolumeclaims]
    verbs: [create, get, list, watch, patch, update, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: shatter
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: shatter
subjects:
  - kind: ServiceAccount
    name: shatter
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: shatter
spec:
  schedule: "0 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3
      # Bad input (2) and a missed tolerance (3) would only happen again.
      podFailurePolicy:
        rules:
          - action: FailJob
            onExitCodes:
              containerName: driver
              operator: In
              values: [2, 3]
      template:
        spec:
          serviceAccountName: shatter
          restartPolicy: Never
          volumes:
            - name: data
              persistentVolumeClaim:
                claimName: shatter-data  # ReadWriteMany
          containers:
            - name: driver
              image: shatter:0.1.0
              resources:
                requests: {cpu: "2", memory: 3Gi}
                limits: {memory: 3Gi}
              volumeMounts:
                - {name: data, mountPath: /data}
              env:
                - name: POD_NAME
                  valueFrom: {fieldRef: {fieldPath: metadata.name}}
                - name: POD_NAMESPACE
                  valueFrom: {fieldRef: {fieldPath: metadata.namespace}}
                - name: POD_IP
                  valueFrom: {fieldRef: {fieldPath: status.podIP}}
              args:
                - /opt/shatter/bin/shatter
                - eig
                - /data/a.parquet
                - --output=/data/result
                - --overwrite
                - --format=parquet
                - --checkpoint-dir=/data/checkpoint
                - --master=k8s://https://kubernetes.default.svc
                - --properties-file=/opt/shatter/conf/small-cluster.conf
                - --conf=spark.driver.host=$(POD_IP)
                # The executors belong to this pod, and so end with it.
                - --conf=spark.kubernetes.driver.pod.name=$(POD_NAME)
                - --conf=spark.kubernetes.namespace=$(POD_NAMESPACE)
                - --conf=spark.kubernetes.container.image=shatter:0.1.0
                - --conf=spark.kubernetes.executor.volumes.persistentVolumeClaim.data.options.claimName=shatter-data
                - --conf=spark.kubernetes.executor.volumes.persistentVolumeClaim.data.mount.path=/data
