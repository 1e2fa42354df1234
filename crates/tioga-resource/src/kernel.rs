//! The names of the SCI 1.1 kernel functions.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[rustfmt::skip]
const NAMES: [&str; 137] = [
    /*   0 */ "Load", "UnLoad", "ScriptID", "DisposeScript", "Clone",
    /*   5 */ "DisposeClone", "IsObject", "RespondsTo", "DrawPic", "Show",
    /*  10 */ "PicNotValid", "Animate", "SetNowSeen", "NumLoops", "NumCels",
    /*  15 */ "CelWide", "CelHigh", "DrawCel", "AddToPic", "NewWindow",
    /*  20 */ "GetPort", "SetPort", "DisposeWindow", "DrawControl", "HiliteControl",
    /*  25 */ "EditControl", "TextSize", "Display", "GetEvent", "GlobalToLocal",
    /*  30 */ "LocalToGlobal", "MapKeyToDir", "DrawMenuBar", "MenuSelect", "AddMenu",
    /*  35 */ "DrawStatus", "Parse", "Said", "SetSynonyms", "HaveMouse",
    /*  40 */ "SetCursor", "SaveGame", "RestoreGame", "RestartGame", "GameIsRestarting",
    /*  45 */ "DoSound", "NewList", "DisposeList", "NewNode", "FirstNode",
    /*  50 */ "LastNode", "EmptyList", "NextNode", "PrevNode", "NodeValue",
    /*  55 */ "AddAfter", "AddToFront", "AddToEnd", "FindKey", "DeleteKey",
    /*  60 */ "Random", "Abs", "Sqrt", "GetAngle", "GetDistance",
    /*  65 */ "Wait", "GetTime", "StrEnd", "StrCat", "StrCmp",
    /*  70 */ "StrLen", "StrCpy", "Format", "GetFarText", "ReadNumber",
    /*  75 */ "BaseSetter", "DirLoop", "CantBeHere", "OnControl", "InitBresen",
    /*  80 */ "DoBresen", "Platform", "SetJump", "SetDebug", "InspectObj",
    /*  85 */ "ShowSends", "ShowObjs", "ShowFree", "MemoryInfo", "StackUsage",
    /*  90 */ "Profiler", "GetMenu", "SetMenu", "GetSaveFiles", "GetCWD",
    /*  95 */ "CheckFreeSpace", "ValidPath", "CoordPri", "StrAt", "DeviceInfo",
    /* 100 */ "GetSaveDir", "CheckSaveGame", "ShakeScreen", "FlushResources", "SinMult",
    /* 105 */ "CosMult", "SinDiv", "CosDiv", "Graph", "Joystick",
    /* 110 */ "ShiftScreen", "Palette", "MemorySegment", "PalVary", "Memory",
    /* 115 */ "ListOps", "FileIO", "DoAudio", "DoSync", "AvoidPath",
    /* 120 */ "Sort", "ATan", "Lock", "StrSplit", "Message",
    /* 125 */ "IsItSkip", "MergePoly", "ResCheck", "AssertPalette", "TextColors",
    /* 130 */ "TextFonts", "Record", "PlayBack", "ShowMovie", "SetVideoMode",
    /* 135 */ "SetQuitStr", "DbugStr",
];

/// Names from Sierra's headers, from decompilers, and from interpreters that reuse a number.
const ALIASES: [(&str, u16); 15] = [
    ("Dummy", 38),
    ("Sorts", 120),
    ("ColorRemap", 123),
    ("Portrait", 38),
    ("Empty", 38),
    ("CanBeHere", 77),
    ("DoAvoider", 81),
    ("TimesSin", 104),
    ("TimesCos", 105),
    ("JoyStick", 109),
    ("Intersections", 113),
    ("MoveCursor", 113),
    ("RemapColors", 123),
    ("GetMessage", 124),
    ("Kawa", 137),
];

static NUMBERS: LazyLock<FxHashMap<&str, u16>> = LazyLock::new(|| names().collect());

/// The usual name of a kernel function.
pub fn name(number: u16) -> Option<&'static str> {
    NAMES.get(usize::from(number)).copied()
}

/// The number for any of a function's names, or for `kernel_N`.
pub fn number(name: &str) -> Option<u16> {
    NUMBERS
        .get(name)
        .copied()
        .or_else(|| name.strip_prefix("kernel_")?.parse().ok())
}

/// Every name with its number, the usual ones first.
pub fn names() -> impl Iterator<Item = (&'static str, u16)> {
    NAMES.into_iter().zip(0..).chain(ALIASES)
}
