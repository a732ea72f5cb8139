// SPDX-License-Identifier: GPL-2.0-only
/* st7920: pictures, icons, the console and a status screen on an ST7920 panel. */

#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util.h"
#include "verbs.h"

static const char help[] =
	"Usage: st7920 [--panel PATH] VERB\n"
	"\n"
	"  show FILE        Fit a picture to the glass, or play an animated GIF\n"
	"    --photo          Dither it, whatever it looks like\n"
	"    --line-art       Do not dither it\n"
	"    --once           Play an animation once\n"
	"  icon [N] FILE    Load a picture as icon N (1 to 4), or print its 16 words\n"
	"    --invert         Set the background instead\n"
	"  clear            Wipe text and graphics\n"
	"  console on|off   Put the Linux console on the panel, or take it off\n"
	"  status           Show host name, address, temperature and load until stopped\n"
	"    --once           Show them and leave\n"
	"    --last TEXT      Show this instead, and keep it there at power-off\n"
	"  check            Find out why nothing shows; see 'st7920 check --help'\n"
	"\n"
	"FILE is a PNG, JPEG, GIF, BMP, PBM, PGM, PPM or XBM of up to 100 megapixels,\n"
	"or - for standard input. PATH is a panel's sysfs folder, framebuffer or card.\n";

static const struct option options[] = {
	{ "help", no_argument, NULL, 'h' },
	{ "panel", required_argument, NULL, 'P' },
	{ "photo", no_argument, NULL, 'p' },
	{ "line-art", no_argument, NULL, 'l' },
	{ "once", no_argument, NULL, 'o' },
	{ "last", required_argument, NULL, 'L' },
	{ "invert", no_argument, NULL, 'i' },
	{}
};

static const struct verb {
	const char *name;
	int (*run)(const struct request *request);
	const char *options;	/* by their letters above */
	int least, most;	/* words after the verb */
	const char *usage;
} verbs[] = {
	{ "show", run_show, "plo", 1, 1, "show [--photo | --line-art] [--once] FILE" },
	{ "icon", run_icon, "i", 1, 2, "icon [--invert] [N] FILE" },
	{ "clear", run_clear, "", 0, 0, "clear" },
	{ "console", run_console, "", 1, 1, "console on|off" },
	{ "status", run_status, "oL", 0, 0, "status [--once | --last TEXT]" },
};

/* Reads the options up to the first word if @order is "+", and all of them if it is "". */
static void read_options(int argc, char **argv, const char *order, struct request *request,
			 char *seen)
{
	char letters[4];
	int letter;

	snprintf(letters, sizeof(letters), "%s:h", order);
	optind = 0;
	while ((letter = getopt_long(argc, argv, letters, options, NULL)) != -1) {
		switch (letter) {
		case 'h':
			fputs(help, stdout);
			exit(0);
		case 'P':
			request->panel = optarg;
			continue;
		case 'p':
			request->style = STYLE_PHOTO;
			break;
		case 'l':
			request->style = STYLE_LINE_ART;
			break;
		case 'o':
			request->once = true;
			break;
		case 'L':
			request->last = optarg;
			break;
		case 'i':
			request->invert = true;
			break;
		case ':':
			errx(EXIT_USAGE, "%s needs a value: see 'st7920 --help'", argv[optind - 1]);
		default:
			if (optopt && strncmp(argv[optind - 1], "--", 2))
				errx(EXIT_USAGE, "no option -%c: see 'st7920 --help'", optopt);
			errx(EXIT_USAGE, "no option %s: see 'st7920 --help'", argv[optind - 1]);
		}
		if (!strchr(seen, letter))
			seen[strlen(seen)] = letter;
	}
	request->words = argv + optind;
	request->count = argc - optind;
}

static const struct verb *find_verb(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(verbs); i++)
		if (!strcmp(name, verbs[i].name))
			return &verbs[i];

	errx(EXIT_USAGE, "no verb '%s': choose show, icon, clear, console, status or check", name);
}

int main(int argc, char **argv)
{
	char seen[ARRAY_SIZE(options)] = "";
	struct request request = {};
	const struct verb *verb;
	int status;

	read_options(argc, argv, "+", &request, seen);
	if (!request.count)
		errx(EXIT_USAGE, "say what to do, such as 'st7920 show FILE': see 'st7920 --help'");

	/* Its options are the script's. */
	if (!strcmp(request.words[0], "check")) {
		request.words++;
		return run_check(&request);
	}

	verb = find_verb(request.words[0]);
	read_options(request.count, request.words, "", &request, seen);
	if (request.count < verb->least || request.count > verb->most ||
	    seen[strspn(seen, verb->options)])
		errx(EXIT_USAGE, "use it so: st7920 %s", verb->usage);

	status = verb->run(&request);
	if (fflush(stdout))
		errx(1, "cannot print (%s): send the output elsewhere", strerror(errno));

	return status;
}
