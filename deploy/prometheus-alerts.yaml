# Name this file under `rule_files` in Prometheus's configuration. It expects the job to be called tsr.
groups:
  - name: tsr
    rules:
      - alert: WebDown
        expr: up{job="tsr"} == 0
        for: 1m
        annotations:
          summary: A web service does not answer. If both are silent, see whether entries wait for the standby.
      - alert: DatabaseDown
        expr: tsr_database_up == 0
        for: 30s
        annotations:
          summary: Stations cannot make entries. See PostgreSQL, and "Failover" in docs/operations.md.
      - alert: ServerErrors
        expr: sum(increase(tsr_responses_total{status=~"5.."}[5m])) > 0
        annotations:
          summary: Requests are failing. See the web services' logs, and the disks.
      - alert: EntriesSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(tsr_entry_seconds_bucket[10m]))) > 0.5
        for: 10m
        annotations:
          summary: Entries are slow. See the database's disk, and the link to its standby.
      - alert: TicketsHeldUp
        expr: max(tsr_outbox_oldest_seconds{lane="urgent"}) > 30
        annotations:
          summary: Forms are not being made. See Redis, beat and the urgent worker.
      - alert: MessagesHeldUp
        expr: max(tsr_outbox_oldest_seconds{lane="messages"}) > 300
        annotations:
          summary: Failure messages are not going out. See the mail server, the SMS gateway and the messages worker.
      - alert: BulkWorkHeldUp
        expr: max(tsr_outbox_oldest_seconds{lane="bulk"}) > 1800
        annotations:
          summary: Exports and periodic jobs are waiting. See the bulk worker.
