"""Feeds the hub from Redis, and keeps it open only while both Redis and the database answer."""

import asyncio
import json
import logging
from typing import NoReturn

from django.conf import settings
from redis.asyncio import Redis
from redis.asyncio.client import PubSub

from register.push import database
from register.push.health_checks import Prober
from register.push.hub import Hub
from register.push.publisher import TIMEOUTS, channel_of

log = logging.getLogger(__name__)
BEAT_SECONDS = 1
PATIENCE_SECONDS = 4


async def keep_feeding(hub: Hub) -> NoReturn:
    line, prober = database.Line("push-sweep", PATIENCE_SECONDS), Prober()
    told = ""
    while True:
        try:
            await _feed(hub, line, prober)
        except* Exception as errors:
            error = errors.exceptions[0]
            if hub.is_open or told != repr(error):  # once for each outage, not once a second
                log.warning("Push is down, so consoles poll. %s: %s", type(error).__name__, error)
            told = repr(error)
        hub.shut()
        await asyncio.sleep(BEAT_SECONDS)


async def _feed(hub: Hub, line: database.Line, prober: Prober) -> None:
    async with Redis.from_url(settings.REDIS_URL, **TIMEOUTS) as client, client.pubsub() as news:
        await news.subscribe(channel_of(client))
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(_listen(hub, news))
            tasks.create_task(_beat(hub, line, prober, client))


async def _listen(hub: Hub, news: PubSub) -> NoReturn:
    while message := await news.get_message(timeout=2 * PATIENCE_SECONDS):
        if message["type"] == "message":
            hub.hear(json.loads(message["data"]))
    raise TimeoutError("Redis has gone silent")


async def _beat(hub: Hub, line: database.Line, prober: Prober, client: Redis) -> NoReturn:
    """A ping tells consoles that all is well, so Redis, the database and the web services are checked before each."""
    while True:
        next_beat = asyncio.get_running_loop().time() + BEAT_SECONDS
        await client.publish(channel_of(client), "{}")
        # This query finds entries that were never published: a web process can die between its commit and Redis.
        hub.advance(await line.ask(database.seqs_of, list(hub.seqs)))
        hub.is_open = True
        hub.ping(await prober.any_serving())
        await asyncio.sleep(next_beat - asyncio.get_running_loop().time())
