"""The bare servers that Pratique is measured against: python -m benchmarks.baselines web|sequential|concurrent"""

import os
import socket
import sys

from aiohttp import web
from telegram import Update
from telegram.ext import Application, ContextTypes, MessageHandler


async def echo_json(request: web.Request) -> web.Response:
    return web.json_response(await request.json())


async def echo_text(update: Update, _: ContextTypes.DEFAULT_TYPE) -> None:
    if update.message and update.message.text:
        await update.message.reply_text(update.message.text)


if sys.argv[1] == "web":
    site = web.Application()
    site.router.add_post("/api/v1/check", echo_json)
    listening = socket.create_server(("127.0.0.1", 0))
    print(listening.getsockname()[1], flush=True)
    web.run_app(site, sock=listening, access_log=None, print=None)
else:
    builder = (
        Application.builder()
        .token(os.environ["TELEGRAM_BOT_TOKEN"])
        .concurrent_updates(sys.argv[1] == "concurrent")
    )
    bot = builder.base_url(f"{os.environ['TELEGRAM_API_URL']}/bot").pool_timeout(60).build()
    bot.add_handler(MessageHandler(None, echo_text))
    bot.run_polling()
