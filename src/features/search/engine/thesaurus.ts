/**
 * Everyday computing words, model-written. The phrases of a line stand for each other. On a line with `>`, those before
 * it also find those after it, but not the reverse. Endings do not matter. It names no product and no option.
 */
export const THESAURUS = `
sound, audio
speaker, headphone, headset, microphone, mic, volume > audio, sound
music > audio
movie, film > video, media
video player, music player > media player
webcam, camera
photo, picture, image
language, locale
translation, region > locale, language
printer, printing
scanner > scanning
wifi, wi fi, wireless, wlan
hotspot > access point
internet, ethernet, lan > network
autocomplete, completion, tab completion
transparency, opacity
screenshot, screen capture
dns, nameserver, name server
dns > resolver
computer name, machine name, pc name, device name, system name > hostname
computer, pc, laptop > machine, host, system
laptop, battery > power
static ip, fixed ip > address
router > gateway
vpn > virtual private network
web server, webserver > http server
website > web, virtual host
https, ssl, tls
certificate, cert
server, daemon
remote login, remote access > ssh
remote desktop, screen sharing > rdp, vnc
shared folder, network drive, network share, file sharing, share files > smb, nfs, cifs
email, mail, e mail
send mail, send email > smtp, sendmail
chat, messaging, messenger
ad, ads, advert, adblock > ad blocker, blocklist, advertisement
virus, antivirus, malware
database, db
program, application, app
program, application, app, software, tool > package
install > package
uninstall, delete, remove
clean, clear, cleanup, wipe, purge
delete old, remove old, clean up, free space, free disk, disk space, free up > garbage collect, gc, expire
garbage collection, gc
update, upgrade
undo, revert, go back, downgrade > rollback, roll back
newest, latest, recent
automatic, auto, automatically
unattended > automatic
proprietary, nonfree, unfree, closed source
folder, directory, dir
dotfile > file, config file
symlink, symbolic link, link
shortcut, hotkey, keybinding, key binding, keybind
keyboard shortcut > keybinding, binding
shortcut > desktop entry
keyboard layout, keymap
remap, rebind > mapping, remapping
caps lock > keyboard, xkb
touchpad, trackpad
mouse, pointer, cursor
gamepad, joystick, game controller
game, gaming
screen, display, monitor
screen > output
graphics, gpu, video card, graphics card
graphics > video
brightness, backlight
night light, blue light, night mode > color temperature, colour temperature
wallpaper, background
desktop background > wallpaper
screensaver, screen saver, lock screen, screen lock, screen locker
login screen, greeter, display manager, login manager
login, log in, sign in, logon
autologin, auto login, automatic login
gui > graphical, desktop
theme, appearance, skin
dark mode, dark theme, light mode > color scheme
color, colour
font, typeface
scaling, hidpi, dpi
panel, taskbar, status bar
tray, systray
launcher, app menu, start menu
notification, popup
terminal, console
command line > cli
kernel command line, kernel argument > kernel param
parameter, param, argument, arg, flag
environment, env
variable, var
environment variable, env var > session variable
default browser, default app, default program, file association, open with > default application, mime
extension, plugin, addon, add on
viewer, reader
preference, setting, configuration, config
user, account
username, user name
admin, administrator, superuser, root
admin, administrator > sudo, wheel
password, passphrase, passwd
authentication, auth
2fa, two factor, mfa, otp
secret, credential
encrypt, encryption, crypt
encrypt > luks
disk, drive
disk, drive, partition > file system, device
ssd > trim
usb drive, usb stick, flash drive, external drive > removable media, storage device
automount > auto mount, mount
ram, memory
cpu, processor
temporary, temp, tmp
backup, back up
sync, synchronize, synchronise, synchronization
compress, compression, zip
boot, startup, start up
at login, on login, startup > autostart
reboot, restart
reboot > boot
bootloader, boot loader, boot menu
dual boot > other os
splash > boot screen
bios, uefi > efi, firmware
shutdown, shut down, power off, poweroff
sleep, suspend
hibernate > resume, sleep, suspend
driver > kernel module
clock > time
sync clock, sync time, time sync > ntp
schedule, timer, cron, periodic
every day, every hour, every week, daily, nightly, weekly, hourly > timer, cron, periodic
task, job
script, command
log, journal
virtual machine, vm
virtual machine, vm, hypervisor > virtualisation
virtualization, virtualisation
optimize, optimise
binary, executable
documentation, docs, manual, man page
multiple, several
without > no, disable
maximum, max, limit
minimum, min
integer, int
string, str
boolean, bool
attribute, attr
dictionary, object > attribute set, attrs
array > list
convert, parse > to
join, concatenate, concat
length, size, count
`;
