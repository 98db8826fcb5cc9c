FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json LICENSE ./
COPY src src
COPY extension extension
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-slim
# The state folder is moved by its XDG variable, so that DATA_DIR and DB_DIR can still override it.
ENV NODE_ENV=production NEARSIDE_HOST=:: XDG_STATE_HOME=/data
# Without a limit, V8 lets garbage grow to four times what is live.
ENV NODE_OPTIONS=--max-old-space-size=256
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY templates templates
COPY package.json openapi.json services.json services-full.json services.schema.json LICENSE ./
RUN install -d -o node -g node /data && chmod +x dist/cli/bin.cjs && ln -s /app/dist/cli/bin.cjs /usr/local/bin/nearside
USER node
VOLUME /data
EXPOSE 4001
# Beside a Kubernetes Service of our name, a port variable holds a tcp:// address instead.
HEALTHCHECK CMD ["node", "-e", "const port = [process.env.NEARSIDE_PORT, process.env.FARSIDE_PORT].find(Number) ?? 4001; fetch(`http://127.0.0.1:${port}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/bin.cjs"]
