# SPDX-License-Identifier: GPL-2.0-only
"""Builds the manual by itself: sphinx-build -W doc/source FOLDER."""

project = "ris"
author = "The ris developers"
copyright = author
root_doc = "ris"
highlight_language = "text"
html_theme_options = {"page_width": "1100px"}
