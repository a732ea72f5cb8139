# SPDX-License-Identifier: GPL-2.0-only

compat := $(dir $(lastword $(MAKEFILE_LIST)))

ccflags-y += $(shell $(CONFIG_SHELL) $(compat)features.sh $(srctree)/include $(VERSION) $(PATCHLEVEL))
ccflags-y += -include $(compat)compat.h -idirafter $(compat)include

st7920-$(CONFIG_DRM_FBDEV_EMULATION) += compat/fbdev.o compat/gem.o
