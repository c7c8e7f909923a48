FROM python:3.11-slim

# tini reaps the workers, which outlive the requests that start them.
RUN apt-get update && apt-get install -y --no-install-recommends tini && rm -rf /var/lib/apt/lists/*
RUN useradd --create-home --uid 10001 yearclass && install -d -o yearclass -m 700 /data

WORKDIR /source
COPY requirements-broker.txt .
RUN python -m pip install --no-cache-dir --requirement requirements-broker.txt
COPY . .
RUN python -m pip install --no-cache-dir --no-deps .

USER yearclass
WORKDIR /home/yearclass
ENV YEARCLASS_HOME=/data NUMBA_CACHE_DIR=/home/yearclass/compiled OMP_NUM_THREADS=1 WEB_CONCURRENCY=2
RUN python -m yearclass._internal.workspace.warm_up

VOLUME /data
EXPOSE 8050
HEALTHCHECK --start-period=60s --timeout=20s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050); c.request('GET', '/health'); exit(c.getresponse().status != 200)"]
ENTRYPOINT ["tini", "--"]
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "--threads", "8", "--timeout", "120", "app:server"]
