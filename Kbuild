# SPDX-License-Identifier: GPL-2.0-only
# drivers/Makefile is written for a kernel tree. This builds the same from outside one.

st7920-dir := drivers/
include $(dir $(lastword $(MAKEFILE_LIST)))drivers/Makefile

st7920-y := $(addprefix $(st7920-dir),$(st7920-y))
obj-y :=
obj-m := st7920.o
