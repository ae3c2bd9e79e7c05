# shellcheck shell=bash
# Source this file. It starts a throwaway PostgreSQL on loopback, and exports TEST_DATABASE_URL.
# The server stops, and its data is removed, when the shell exits.

# shellcheck source=.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

postgres_find() {
  local initdb
  # Debian and Ubuntu keep the server's programs off the PATH.
  initdb=$(printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -V | tail -n 1)
  [ -x "$initdb" ] || initdb=$(command -v initdb) || return 1
  dirname "$initdb"
}

# The server refuses to run as root, and its own user may not be allowed into the checkout.
postgres_run() (
  cd "$postgres_dir" || exit
  if [ "$(id -u)" -eq 0 ]; then
    runuser -u postgres -- "$postgres_bin/$1" "${@:2}"
  else
    "$postgres_bin/$1" "${@:2}"
  fi
)

postgres_stop() {
  if [ -f "$postgres_dir/data/postmaster.pid" ]; then
    postgres_run pg_ctl stop --pgdata data --mode immediate --silent || true
  fi
  rm -rf "$postgres_dir"
}

postgres_start() {
  local password port
  postgres_find >/dev/null || apt_install postgresql || return
  postgres_bin=$(postgres_find) || return

  # Not under TMPDIR, which may be closed to the server's user.
  postgres_dir=$(mktemp -d /tmp/railchain-postgres.XXXXXX) || return
  on_exit postgres_stop

  password=$(new_password) || return
  echo "$password" >"$postgres_dir/password"
  [ "$(id -u)" -ne 0 ] || chown -R postgres "$postgres_dir" || return
  postgres_run initdb --pgdata data --username postgres --pwfile password --auth scram-sha-256 \
    --encoding UTF8 --no-locale --no-sync >/dev/null || return

  # Another process may take the port before the server does.
  for _ in 1 2 3; do
    port=$(free_port) || return
    if postgres_run pg_ctl start --pgdata data --log log --wait --silent \
      --options "-h 127.0.0.1 -p $port -c unix_socket_directories= -c fsync=off"; then
      export TEST_DATABASE_URL="postgres://postgres:$password@127.0.0.1:$port/postgres"
      echo "PostgreSQL for the tests is on 127.0.0.1:$port"
      return 0
    fi
  done
  cat "$postgres_dir/log" >&2
  return 1
}

postgres_start
