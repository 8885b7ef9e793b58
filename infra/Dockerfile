# From the root of a checkout: docker build -f infra/Dockerfile -t chainplan .
FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run -s package -- --pack-destination /package
# The optional packages are the embedded PostgreSQL, which a container has no use for.
RUN npm install --prefix /opt/chainplan --omit=optional --ignore-scripts --no-audit /package/chainplan-*.tgz

FROM node:24-bookworm-slim
COPY --from=build /opt/chainplan /opt/chainplan
ENV PATH=/opt/chainplan/node_modules/.bin:$PATH NODE_ENV=production CHAINPLAN_HOST=0.0.0.0 PORT=3000
USER 1000:1000
EXPOSE 3000
HEALTHCHECK --interval=10s --start-period=60s CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["chainplan"]
CMD ["serve"]
