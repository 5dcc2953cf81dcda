FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 hyperhotel \
    && install -d -o hyperhotel /data
COPY --from=build /source/target/release/hyperhotel /usr/local/bin/
USER 10001
ENV HYPERHOTEL_LISTEN=0.0.0.0:8080 HYPERHOTEL_DATA_DIR=/data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["hyperhotel"]
CMD ["serve"]
