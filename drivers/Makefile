# SPDX-License-Identifier: GPL-2.0-only

st7920-y := \
	st7920-bus.o \
	st7920-drv.o \
	st7920-font.o \
	st7920-icon.o \
	st7920-kms.o \
	st7920-parallel.o \
	st7920-picture.o \
	st7920-plan.o \
	st7920-properties.o \
	st7920-scene.o \
	st7920-sysfs-settings.o \
	st7920-sysfs-text.o \
	st7920-text.o \
	st7920-worker.o
st7920-$(CONFIG_DRM_FBDEV_EMULATION) += st7920-fbdev.o st7920-fbdev-mono.o
st7920-$(CONFIG_SPI_MASTER) += st7920-spi.o

obj-$(CONFIG_DRM_ST7920) += st7920.o

st7920-features := $(dir $(lastword $(MAKEFILE_LIST)))kernel-features.sh
ccflags-y := $(shell $(CONFIG_SHELL) $(st7920-features) $(srctree)/include)
