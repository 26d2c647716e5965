# The settings of throng.service. Each key is an option of `throng help serve`. To check them:
#
#     sudo -u throng throng serve --config /etc/throng/serve.yaml --show-settings
#
# Then `sudo systemctl restart throng`. Secrets belong in the file `environment` beside this one.

db: /var/lib/throng/throng.db

# Files, or the names of bundled or saved scenarios. Without any it serves the demo.
#scenarios: [school, /var/lib/throng/hall.yaml]

# Without this it serves only this machine, every user of which is an admin unless there is a token.
#lan: true
#port: 8420
#public-url: https://drill.example.org:8420

#nats: nats://127.0.0.1:4222
#log-format: json
