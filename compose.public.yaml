# One public gateway, with Caddy in front for https. Put DOMAIN=near.example.org in .env. See docs/deployment.md.
services:
  gateway:
    build: .
    ports:
      - 127.0.0.1:4001:4001
    env_file: .env
    environment:
      NEARSIDE_PUBLIC_URL: https://${DOMAIN:?Put your host name in .env, as DOMAIN=near.example.org}
      NEARSIDE_TRUST_PROXY: "1"
    volumes:
      - state:/data
    restart: unless-stopped
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true

  caddy:
    image: caddy:2-alpine
    # Through a published port, Docker can replace a visitor's address with its own, as it does for IPv6.
    network_mode: host
    environment:
      DOMAIN: ${DOMAIN}
      GATEWAYS: 127.0.0.1:4001
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    restart: unless-stopped

volumes:
  state:
  certificates:
