# Name this file under `rule_files` in Prometheus's configuration. It expects the job to be called tsr.
groups:
  - name: tsr
    rules:
      - alert: WebDown
        expr: up{job="tsr"} == 0
        for: 1m
        annotations:
          summary: A web service does not answer. See its log.
      - alert: DatabaseDown
        expr: tsr_database_up == 0
        for: 30s
        annotations:
          summary: Stations cannot make entries. See PostgreSQL, and "Failover" in docs/operations.md.
      - alert: StandbyAbsent
        expr: max(tsr_standby_absent) == 1
        annotations:
          summary: Stations cannot make entries. Bring the standby back, or release the primary. See "Failover".
      - alert: ClockStepped
        expr: max(abs(tsr_clock_step_seconds)) > 0
        annotations:
          summary: The server's clock has jumped, and every entry takes its time from it. Check it now, and NTP.
      - alert: ServerErrors
        # The second part finds an error that came between a start and the first scrape, and so shows no increase.
        expr: >-
          sum(
            increase(tsr_responses_total{status=~"5.."}[5m]) > 0
            or (tsr_responses_total{status=~"5.."} > 0 and on (instance) tsr_web_uptime_seconds < 300)
          )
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
      - alert: WorkerDown
        expr: min by (lane) (tsr_worker_silent_seconds) > 60
        for: 1m
        annotations:
          summary: The {{ $labels.lane }} lane has no worker. See its unit's log, and Redis. Then run `tsr check_workers`.
      - alert: BeatDown
        expr: min(tsr_beat_silent_seconds) > 60
        for: 1m
        annotations:
          summary: Retries, escalations and checkpoints are waiting. See the log of tsr-beat, and Redis.
      - alert: CheckpointContradicted
        expr: max(tsr_checkpoint_contradicted) == 1
        annotations:
          summary: A register differs from what was signed. Change nothing, copy the checkpoints, and run `tsr verify`.
      - alert: VerifyFailed
        expr: max(tsr_verify_failed) == 1
        annotations:
          summary: The register does not hold, or could not be checked. See the log of tsr-verify, or run `tsr verify`.
      - alert: CheckpointsOld
        expr: min(tsr_checkpoint_age_seconds) > 2 * max(tsr_checkpoint_interval_seconds) + 300
        for: 15m
        annotations:
          summary: New entries are not being signed. See the bulk worker, beat and the clock, and run `tsr checkpoint`.
      - alert: BackupOld
        expr: min(tsr_backup_age_seconds) > 25 * 3600
        for: 1h
        annotations:
          summary: There is no backup from the last day. See the log of tsr-backup, and then start it.
      - alert: VerifyOld
        expr: min(tsr_verify_age_seconds) > 25 * 3600
        for: 1h
        annotations:
          summary: The register was not verified in the last day. See the log of tsr-verify, and then start it.
      - alert: FilesUnreadable
        expr: tsr_files_up == 0
        for: 1m
        annotations:
          summary: The files folder cannot be read, which hides the state of workers and backups. See its mount and owner.
      - alert: DiskFilling
        # A nightly backup drops the free room at a stroke, so the trend is that of a whole day.
        expr: >-
          min by (folder) (
            tsr_disk_free_bytes < 0.1 * tsr_disk_size_bytes
            or (tsr_disk_free_bytes < 0.4 * tsr_disk_size_bytes and predict_linear(tsr_disk_free_bytes[1d], 86400) < 0)
          )
        for: 5m
        annotations:
          summary: The disk of {{ $labels.folder }} is filling, and a full one stops entries. Move backups off, or enlarge it.
      - alert: CertificateExpiring
        expr: min(tsr_certificate_left_seconds) < 30 * 86400
        annotations:
          summary: The certificate has less than 30 days left. Put a new one in /etc/tsr/tls, and reload nginx.
      - alert: NginxDown
        expr: tsr_tls_up == 0
        for: 1m
        annotations:
          summary: nginx does not answer, so stations cannot reach the register. Run `nginx -t`, and restart it.
