# scripts/replay-image.sh reads and runs these steps. It stops at an instruction it does not know.
FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# Without scripts, because "prepare" needs the source, and this layer should outlive changes to it.
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY scripts/build.mjs scripts/build-map.mjs scripts/build-notices.mjs scripts/
COPY src src
COPY public public
RUN npm run build

FROM node:24-bookworm-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
# For chart labels, in this order: Arabic and Hebrew; Chinese, Japanese and Korean; Hindi; Thai.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-dejavu-core fonts-wqy-microhei fonts-lohit-deva fonts-tlwg-loma-otf && rm -rf /var/lib/apt/lists/*
ENV NODE_ENV=production GRAUNT_HOST=0.0.0.0 GRAUNT_STORE=/var/lib/graunt
WORKDIR /app
# These stay root's, so the server cannot change its own code.
COPY package.json ./
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY views views
COPY reports reports
# A checkout made under a strict umask would otherwise be unreadable.
RUN chmod -R a+rX package.json views reports && install -d -o 1000 -g 1000 "$GRAUNT_STORE"
# The base image's "node" user, by number so that an orchestrator can tell it is not root.
USER 1000:1000
VOLUME /var/lib/graunt
EXPOSE 3000
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.GRAUNT_PORT || process.env.PORT || 3000}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["node", "dist/graunt.js"]
CMD ["serve"]
