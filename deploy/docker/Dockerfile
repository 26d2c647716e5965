# UNTRIED: no container engine has built or run this file. See docs/installing.md.
#
# From the repository's root: docker build --file deploy/docker/Dockerfile --tag throng .

FROM debian:12-slim AS build
WORKDIR /src
COPY . .
RUN deploy/package deb

FROM debian:12-slim
# The user is made first, so that every image gives the files of a volume the same owner.
RUN --mount=type=bind,from=build,source=/src/dist,target=/packages \
    groupadd --system --gid 842 throng \
    && useradd --system --uid 842 --gid throng --home-dir /var/lib/throng throng \
    && install --directory --owner throng --group throng --mode 750 /var/lib/throng \
    && apt-get update \
    && apt-get install --yes --no-install-recommends /packages/throng_*.deb ca-certificates curl \
    && rm -rf /var/lib/apt/lists/*

USER 842:842
WORKDIR /var/lib/throng
VOLUME /var/lib/throng
ENV THRONG_HOST=0.0.0.0 XDG_STATE_HOME=/var/lib XDG_CACHE_HOME=/tmp
EXPOSE 8420
ENTRYPOINT ["throng"]
CMD ["serve", "--resume"]
