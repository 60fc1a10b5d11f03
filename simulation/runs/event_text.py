"""Shrinks a stored event's JSON to a third: raw DEFLATE, with the commonest events' words as its preset dictionary."""

import zlib

# Part of the stored format: with one byte changed, no stored event can be read. Rewording an event needs no change.
DICTIONARY = (
    b',"","Stands, and asks for PSC (try 1)",{"attempt":1}]'
    b',"","Has left -outer",{"platform":"-inner"}],"","Enters '
    b',"","Departs from -inner",{"platform":"-outer","late_s":0.0,"headway_s":'
    b',"","All PSDs closed and locked",{"train":"outer-,"","PSDs unlock",{"train":"inner-'
    b',"","All train doors closed and locked",{}],"","Train doors unlock",{}]'
    b',"","Door lamp dark",{"state":"dark"}],"","Door lamp lit",{"state":"lit"}]'
    b',"","The crew presses open",{"command":"open"}],"","The crew presses close",{"command":"close"}]'
    b',"","Halts at + mm",{"platform":"","error_mm":,"verdict":"good","board":"0","colour":"green","sensor_code":'
    b',"","Car type new, from the radio",{"car_type":"new","source":"radio"}]'
    b',"","TCU verdict: entry",{"verdict":"entry","sensor_code":0}]'
    b',"","TCU verdict: short",{"verdict":"short","sensor_code":'
    b',"","TCU verdict: good",{"verdict":"good","sensor_code":'
    b',"","TCU verdict: over",{"verdict":"over","sensor_code":'
    b',"/DOR2","Relay up",{"state":"up"}],"/K2T","Relay down",{"state":"down"}]'
    b',"/START_ENABLE","Signal low",{"state":"low"}],"/DOC","Signal high",{"state":"high"}]'
    b'-outer/psm-,"","Reads balise to--inner-b1, and corrects by - mm",{"balise":"to--outer-b1","correction_mm":'
)
# Negative for no header. A small window and little memory are quicker to set up.
_WINDOW_BITS, _MEMORY_LEVEL = -12, 4


def deflated(text: bytes) -> bytes:
    deflater = zlib.compressobj(wbits=_WINDOW_BITS, memLevel=_MEMORY_LEVEL, zdict=DICTIONARY)
    return deflater.compress(text) + deflater.flush()


def inflated(stored: bytes | memoryview) -> bytes:
    return zlib.decompressobj(_WINDOW_BITS, DICTIONARY).decompress(stored)
