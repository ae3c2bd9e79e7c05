# shellcheck shell=bash
# Source this file. It starts a throwaway MariaDB on loopback, and exports TEST_MYSQL_URL. A second,
# at TEST_MYSQL_IMPATIENT_URL, rolls a transaction back when a wait for a lock runs out. The servers
# stop, and their data is removed, when the shell exits.

# shellcheck source=.ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

mariadb_find() {
  PATH=$PATH:/usr/sbin command -v mariadbd
}

# Usage: mariadb_start VARIABLE [OPTION...]
mariadb_start() {
  local server dir password
  # The programs of mariadb-server, without the system service that it would start.
  mariadb_find >/dev/null || apt_install mariadb-server-core mariadb-client-core || return
  server=$(mariadb_find) || return

  dir=$(mktemp -d /tmp/railchain-mariadb.XXXXXX) || return
  on_exit rm -rf "$dir"

  local options=(--no-defaults --datadir="$dir/data" --user="$(id -un)" --skip-name-resolve
    --innodb-log-file-size=16M --innodb-flush-log-at-trx-commit=0)
  if ! mariadb-install-db "${options[@]}" --skip-test-db >"$dir/log" 2>&1; then
    cat "$dir/log" >&2
    return 1
  fi

  password=$(new_password) || return
  cat >"$dir/init.sql" <<SQL
create database if not exists railchain;
create or replace user root@'127.0.0.1' identified by '$password';
grant all on *.* to root@'127.0.0.1' with grant option;
SQL

  start_server "$dir/log" "ready for connections" "$server" "${options[@]}" \
    --bind-address=127.0.0.1 --socket="$dir/socket" --init-file="$dir/init.sql" \
    --character-set-server=utf8mb4 --max-connections=500 --loose-feedback=OFF "${@:2}" || return
  export "$1=mysql://root:$password@127.0.0.1:$server_port/railchain"
  echo "MariaDB for the tests is on 127.0.0.1:$server_port"
}

mariadb_start TEST_MYSQL_URL &&
  mariadb_start TEST_MYSQL_IMPATIENT_URL --innodb-rollback-on-timeout --innodb-lock-wait-timeout=1
