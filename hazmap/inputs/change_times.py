"""When a file last changed. Unlike its date, this is not set back by a program that copies or unpacks it."""

import os
import sys
from pathlib import Path

if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    # A handle opened this way reads no data, and does not stop others from writing or replacing the file.
    _READ_ATTRIBUTES, _SHARE_ALL, _OPEN_EXISTING = 0x80, 7, 3
    _FILE_BASIC_INFO = 0

    class _BasicInfo(ctypes.Structure):
        _fields_ = (
            *((name, ctypes.c_int64) for name in ("created", "accessed", "written", "changed")),
            ("attributes", wintypes.DWORD),
        )

    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateFileW.restype = ctypes.c_ssize_t

    def change_time(path: Path, stat: os.stat_result) -> int:
        """Python gives the time of creation for `st_ctime` here, so the system is asked. FAT has no answer."""
        opened = _kernel.CreateFileW(str(path), _READ_ATTRIBUTES, _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
        if opened == -1:
            return 0
        handle, info = wintypes.HANDLE(opened), _BasicInfo()
        _kernel.GetFileInformationByHandleEx(handle, _FILE_BASIC_INFO, ctypes.byref(info), ctypes.sizeof(info))
        _kernel.CloseHandle(handle)
        return int(info.changed)

else:

    def change_time(path: Path, stat: os.stat_result) -> int:
        return stat.st_ctime_ns
