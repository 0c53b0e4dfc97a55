# One image for web, push, workers and beat. Build it from the project's root; compose.yaml does.
FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN /source/deploy/build-release /opt/tsr

FROM python:3.11-slim-bookworm
RUN useradd --system --user-group --home-dir /var/lib/tsr tsr && install -d -o tsr -g tsr /var/lib/tsr
COPY --from=build /opt/tsr /opt/tsr
ENV PATH=/opt/tsr/bin:$PATH TSR_DATA_DIR=/var/lib/tsr TSR_LOG_FORMAT=json
USER tsr
WORKDIR /var/lib/tsr
EXPOSE 8000
CMD ["gunicorn", "--config", "python:tsr.gunicorn", "--bind", "0.0.0.0:8000"]
