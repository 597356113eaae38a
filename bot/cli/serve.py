"""pratique serve. The service is imported inside it, so that --help stays quick."""

import click

from bot.cli.collector import collect_as_usual
from bot.cli.common import stop, warn, with_app
from bot.home.app import App


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8080, show_default=True, help="0: any free one."
)
@with_app
def serve(app: App, host: str, port: int) -> None:
    """Run the web pages, the nightly refresh, alerts, and each messenger that is set up."""
    import asyncio

    from bot.runtime.log import start_logging
    from bot.runtime.restarts import SetupError
    from bot.service import server
    from bot.service.messengers import configured

    def ready(address: str) -> None:
        click.echo(f"Pratique is serving at {address}")
        if all(one.name != "telegram" for one in messengers):
            warn("Telegram is off: set TELEGRAM_BOT_TOKEN to turn it on. Ctrl-C stops the server.")

    try:
        messengers = list(configured(app))
        start_logging(*(secret for one in messengers for secret in one.secrets))
        collect_as_usual()
        asyncio.run(server.serve(app, host, port, messengers, ready))
    except SetupError as error:
        stop(str(error))
