# Sourced by the other scripts: goes to the project's root and enters .venv, which it
# makes when it is missing or its requirements have changed.
cd "$(dirname "${BASH_SOURCE[0]}")/.."
programs=$PWD/.venv/bin python=python3
[[ ${OS:-} != Windows_NT ]] || programs=$PWD/.venv/Scripts python=python
if ! cmp -s scripts/requirements.txt .venv/requirements.txt; then
  "$python" -m venv .venv
  "$programs/python" -m pip install --quiet --disable-pip-version-check -r scripts/requirements.txt
  cp scripts/requirements.txt .venv/requirements.txt
fi
export VIRTUAL_ENV=$PWD/.venv PATH=$programs:$PATH
