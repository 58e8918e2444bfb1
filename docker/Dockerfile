# Build from the top of the checkout: docker build -f docker/Dockerfile -t ficha .

FROM golang:1.26-bookworm AS source
WORKDIR /src
COPY . .

FROM source AS package
RUN make deb

# MinIO is published as source only, so Compose builds the version that the fleet tests run.
FROM source AS minio-build
RUN cp "$(make -s minio)" /minio

FROM debian:bookworm-slim AS minio
COPY --from=minio-build /minio /usr/local/bin/minio
RUN install -d -o nobody -g nogroup /data
USER nobody
ENTRYPOINT ["minio"]

FROM debian:bookworm-slim AS ficha
COPY --from=package /src/dist/ /tmp/dist/
RUN apt-get update \
    && apt-get install -y --no-install-recommends /tmp/dist/ficha_*.deb \
    && rm -rf /tmp/dist /var/lib/apt/lists/*
USER ficha
ENV FICHA_DATA=/var/lib/ficha
VOLUME /var/lib/ficha
EXPOSE 8080
ENTRYPOINT ["ficha"]
CMD ["serve", "--listen", "0.0.0.0:8080"]
