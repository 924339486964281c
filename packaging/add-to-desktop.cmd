@echo off
rem Makes the bundle in this folder open .sahhsc files, for the current user.
reg add "HKCU\Software\Classes\.sahhsc" /ve /d HubDesigner.Project /f
reg add "HKCU\Software\Classes\HubDesigner.Project" /ve /d "Hub Designer project" /f
reg add "HKCU\Software\Classes\HubDesigner.Project\DefaultIcon" /ve /d "\"%~dp0hub-designer.exe\",0" /f
reg add "HKCU\Software\Classes\HubDesigner.Project\shell\open\command" /ve /d "\"%~dp0hub-designer.exe\" \"%%1\"" /f
