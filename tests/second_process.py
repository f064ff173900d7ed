from catalog.support.second_process import _COMMAND


def program_after(changes):
    """The second process's usual command, which first runs this code."""
    return [*_COMMAND[:-1], _COMMAND[-1].replace("; serve()", f"\n{changes}\nserve()")]
