FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN mkdir /package && npm pack --pack-destination /package

FROM node:24-bookworm-slim
WORKDIR /opt/stackelgrid
# The optional packages are the embedded PostgreSQL and a second Node.js, and an image needs neither.
RUN --mount=type=bind,from=build,source=/package,target=/package \
    npm install --prefix . --omit=optional --ignore-scripts --no-audit --no-fund /package/*.tgz \
    && npm cache clean --force
ENV PATH=/opt/stackelgrid/node_modules/.bin:$PATH
ENV STACKELGRID_HOST=0.0.0.0
ENV STACKELGRID_LOG_FORMAT=json
ENV PORT=4000
USER node
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/ready`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["stackelgrid"]
CMD ["serve"]
