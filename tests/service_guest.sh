# shellcheck shell=bash
# What tests/service does inside its guest, as an administrator who follows docs/installing.md.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive
trap 'journalctl --no-pager --unit "throng*"; echo "FAILED at line $LINENO"' ERR
cd /tmp
echo "127.0.0.1 localhost $HOSTNAME" >>/etc/hosts

token=a-secret-of-this-test
database=/var/lib/throng/throng.db

on_database() { sudo -u throng throng "$@" --db $database; }
ctl() { on_database ctl --token $token "$@"; }
logged() { journalctl --unit "$1" --grep "$2" --quiet >/dev/null; }
daemon_pid() { systemctl show --value --property MainPID throng; }
job_is_done() { on_database jobs watch "$1" &>/dev/null; }

eventually() {
    for _ in {1..120}; do
        if "$@"; then return; fi
        sleep 1
    done
    return 1
}

echo "Installing leaves the service off, and enabling starts it"
systemctl is-system-running --wait >/dev/null || true
apt-get install --yes /root/throng.deb nats-server &>/dev/null
[[ $(systemctl is-active throng || true) == inactive ]]
systemctl enable --quiet --now throng
logged throng 'World 1 is demo'

echo "After a crash it carries the world on"
sleep 2
kill -9 "$(daemon_pid)"
eventually logged throng 'recorded as run 1 .* resumed at tick'

echo "It takes its settings from /etc/throng, and logs no token"
echo 'jetstream: {}' >>/etc/nats-server.conf
echo "THRONG_TOKEN=$token" >>/etc/throng/environment
sed --in-place --regexp-extended 's/^#(lan|nats):/\1:/' /etc/throng/serve.yaml
systemctl restart nats-server throng
logged throng 'Serving at https://.* for those with a token'
if logged throng $token; then false; fi

echo "A worker does its sweep, and it trains and draws within its confines"
systemctl enable --quiet --now throng-worker
sweep=$(ctl start_sweep scenario.bundled=bottleneck vary=populations.crowd.count=5,10 --get id)
job_is_done "$sweep"
ctl render_sweep job="$sweep" format=png --out sweep.png
[[ $(head --bytes 4 sweep.png | tail --bytes 3) == PNG ]]
on_database run bottleneck >/dev/null
job_is_done "$(ctl start_training kind=gan name=door recordings=run:2 --get id)"

echo "An upgrade restarts it, with the same settings and run"
before=$(daemon_pid)
dpkg --install /root/throng.deb >/dev/null
[[ $(daemon_pid) != "$before" && $(ctl list_worlds --get worlds.0.run) == 1 ]]
on_database db check >/dev/null

echo "A purge stops it, and leaves the data"
apt-get purge --yes throng >/dev/null
[[ $(systemctl is-active throng || true) == inactive && ! -e /etc/throng && -s $database ]]
echo "All passed"
