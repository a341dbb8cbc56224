title: Humanitarian and Health Operations
author: The humops_lite authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/_build", "humops-chapters"]
execute: {execute_notebooks: force, timeout: 600}
bibtex_bibfiles: [book/refs.bib]
sphinx:
  local_extensions: {short_types: _ext, building: _ext}
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx-mathjax-offline
  config:
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [live.js]
    autodoc_default_options: {members: true}
    autodoc_member_order: bysource
    autodoc_typehints: signature
    python_maximum_signature_line_length: 70
    napoleon_attr_annotations: false
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_rtype: false
    add_module_names: false
    toc_object_entries_show_parents: hide
    myst_heading_anchors: 3
    bibtex_default_style: plain
    nb_code_prompt_show: Show the solution
    nb_code_prompt_hide: Hide the solution
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst # exercises show their questions as Markdown
    # An explorer is a widget in JupyterLab. Here it is the picture that it also carries.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
