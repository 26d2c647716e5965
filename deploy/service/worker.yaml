# The settings of throng-worker.service. Each key is an option of `throng help worker`.
# Credentials belong in the file `environment` beside this one.

nats: nats://127.0.0.1:4222

#threads: 4
#log-format: json
