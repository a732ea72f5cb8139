# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for st7920(1)

_st7920() {
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
	local verb='' count=0 files='' choices='' options='' i

	for ((i = 1; i < COMP_CWORD; i++)); do
		case ${COMP_WORDS[i]} in
		--panel | --last)
			# Bash makes three words of --panel=PATH.
			[[ ${COMP_WORDS[i + 1]} != = ]] || i=$((i + 1))
			i=$((i + 1))
			;;
		--*) ;;
		*) [[ $verb ]] && count=$((count + 1)) || verb=${COMP_WORDS[i]} ;;
		esac
	done

	case $verb in
	'') choices='show icon clear console status check' options='--panel' ;;
	show) files=yes options='--photo --line-art --once' ;;
	icon) files=yes choices='1 2 3 4' options='--invert' ;;
	console) choices='on off' ;;
	status) options='--once --last' ;;
	check) options='--keep --no-card' ;;
	esac
	((count == 0)) || choices=''
	[[ $word != -* ]] || files='' choices="$options --help"
	case $before in
	--panel | =) files=yes choices='' ;;
	--last) files='' choices='' ;;
	esac

	mapfile -t COMPREPLY < <(
		compgen -W "$choices" -- "$word"
		[[ ! $files ]] || compgen -f -- "$word"
	)
}

complete -o filenames -F _st7920 st7920
