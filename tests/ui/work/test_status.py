import asyncio

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from ui.work.status import LateNotice

STARTED = ForwardMsg(new_session={})
RUNNING = ForwardMsg(session_status_changed={"script_is_running": True})
ELEMENT = ForwardMsg(delta={"new_element": {"markdown": {"body": "The answer"}}})
FINISHED = ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY)
IDLE = ForwardMsg(session_status_changed={"script_is_running": False})


def delivered(*messages):
    async def deliver():
        sent = asyncio.Queue()
        late = LateNotice(sent.put_nowait)
        for message in messages:
            late(message)
        return [await asyncio.wait_for(sent.get(), 60) for _ in messages]

    return asyncio.run(deliver())


def test_elements_overtake_the_notice_which_then_comes_by_itself():
    assert delivered(STARTED, RUNNING, ELEMENT) == [STARTED, ELEMENT, RUNNING]


def test_a_short_run_is_not_left_looking_busy():
    sent = delivered(STARTED, RUNNING, ELEMENT, FINISHED, IDLE)
    assert sent == [STARTED, ELEMENT, RUNNING, FINISHED, IDLE]
