"""deploy/nginx.conf, in a real nginx, over HTTPS on loopback."""

import os
import shutil
import socket
import ssl
import subprocess
from pathlib import Path

import httpx
import pytest
import trustme

from tests.support.serving import Serving, eventually

SHIPPED = Path(__file__).parents[2] / "deploy" / "nginx.conf"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def configuration(folder, port, upstream):
    site = (
        SHIPPED.read_text().replace("listen 443", f"listen 127.0.0.1:{port}").replace(":8080", f":{upstream}")
    )
    scratch = "".join(
        f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    site = site.replace("/etc/ssl/pratique", str(folder))
    return f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; {scratch}\n{site} }}"


@pytest.fixture(scope="module")
def proxied(make_home, tmp_path_factory):
    """A visitor's client, and the server behind the proxy."""
    nginx = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
    if not nginx:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    home, folder, port = make_home(), tmp_path_factory.mktemp("nginx"), free_port()
    (home / "pratique.toml").write_text("[web]\nproxies = 1\n")
    authority, trust = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(trust)
    certificate = authority.issue_cert("127.0.0.1")
    certificate.cert_chain_pems[0].write_to_path(folder / "fullchain.pem")
    certificate.private_key_pem.write_to_path(folder / "key.pem")
    with Serving(home) as server:
        (folder / "nginx.conf").write_text(configuration(folder, port, server.port))
        with subprocess.Popen([nginx, "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
            try:
                eventually((folder / "pid").exists)
                address = f"https://127.0.0.1:{port}"
                with httpx.Client(base_url=address, verify=trust, trust_env=False, timeout=120) as client:
                    yield client, server
            finally:
                process.terminate()


def test_the_chat_cookie_is_secure(proxied):
    assert "Secure" in proxied[0].post("/", data={"text": "Tokyo to Guam"}).headers["Set-Cookie"]


def test_atom_links_lead_back_through_the_proxy(proxied):
    client, server = proxied
    feed = client.get("/feeds/JP.atom").text
    assert f'href="{client.base_url.join("/feeds/JP.atom")}"' in feed
    assert server.url not in feed


def test_a_long_passenger_list_goes_through(proxied):
    rows = "Name,Origin,Nights,Test result\n" + f"{'A' * 140},NRT,7,none\n" * 10_000
    assert len(rows) > 1_500_000
    sent = proxied[0].post(
        "/desk/list?to=guam", files={"file": ("list.csv", rows)}, data={"arrive": "2020-07-28"}
    )
    assert sent.status_code == 200 and "10,000" in sent.text


def test_a_body_over_the_limit_gets_our_own_explanation(proxied):
    refused = proxied[0].post("/api/v1/check", content=b" " * 100_000)
    assert (refused.status_code, refused.json()["max_body_bytes"]) == (413, 64_000)


def test_only_the_operator_moves_a_replay_or_reads_the_metrics(proxied):
    client, server = proxied
    assert 'action="/replay"' not in client.get("/").text
    assert client.post("/replay", data={"move": "forward"}).status_code == 403
    assert client.get("/metrics").status_code == 404
    assert client.get("/healthz").json()["today"] == "2020-07-24"
    assert 'action="/replay"' in server.get("/").text and server.get("/metrics").status_code == 200
