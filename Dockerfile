FROM python:3.13-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 BBFLOOR_DATA_DIR=/data NUMBA_CACHE_DIR=/data/compiled

COPY pyproject.toml requirements.txt README.md /src/
COPY bbfloor /src/bbfloor
COPY templates /src/templates
RUN pip install --constraint /src/requirements.txt /src \
    && useradd --create-home --uid 1000 bbfloor \
    && install -d -o bbfloor -m 700 /data

USER bbfloor
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["bbfloor", "serve", "--host", "0.0.0.0"]
