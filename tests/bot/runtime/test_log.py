import asyncio
import gc

from bot.runtime.log import DiscreetFormatter


async def test_a_fault_that_nobody_awaits_logs_no_typed_text(caplog):
    async def fail(text):
        raise ValueError(text)

    typed = "I tested positive"
    await asyncio.wait([asyncio.create_task(fail(typed))])
    gc.collect()
    assert typed in caplog.text
    logged = "".join(map(DiscreetFormatter("").format, caplog.records))
    assert ("ValueError" in logged, typed in logged) == (True, False)
