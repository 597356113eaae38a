"""pratique serve. The service is imported inside it, so that --help stays quick."""

import os

import click

from bot.cli.common import stop, warn, with_app
from bot.home.app import App


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8080, show_default=True, help="0: any free one."
)
@with_app
def serve(app: App, host: str, port: int) -> None:
    """Run the web pages, the nightly refresh, alerts, and Telegram if TELEGRAM_BOT_TOKEN is set."""
    import asyncio

    from bot.runtime.log import start_logging
    from bot.runtime.restarts import SetupError
    from bot.service import server

    token, api_url = (os.environ.get(name, "").strip() for name in ("TELEGRAM_BOT_TOKEN", "TELEGRAM_API_URL"))

    def ready(address: str) -> None:
        click.echo(f"Pratique is serving at {address}")
        if not token:
            warn("Telegram is off: set TELEGRAM_BOT_TOKEN to turn it on. Ctrl-C stops the server.")

    start_logging(token)
    try:
        asyncio.run(server.serve(app, host, port, token, api_url, ready))
    except SetupError as error:
        stop(str(error))
