#!/bin/sh
# Adds the bundle in this folder to the user's menu, and makes it open .sahhsc files.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
cp "$here/share/hub-designer.svg" "$data/icons/hicolor/scalable/apps/"
cp "$here/share/hub-designer.xml" "$data/mime/packages/"
{
    grep -v '^Exec=' "$here/share/hub-designer.desktop"
    printf 'Exec="%s/hub-designer" %%F\n' "$here"
} > "$data/applications/hub-designer.desktop"
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "Hub Designer is in the menu. Run this again if you move the folder."
