# Turns a manual into HTML, indexes its words, and compares it with an edited copy. It loads no module.

package Node;

sub new { my ($class, %fields) = @_; bless { children => [], %fields }, $class }
sub add { my ($self, $child) = @_; push @{ $self->{children} }, $child; $child }

sub html {
    my $self = shift;
    my $inside = join '', inline($self->{text} // ''), map { $_->html } @{ $self->{children} };
    "<$self->{tag}>$inside</$self->{tag}>\n";
}

my %entities = ('&' => 'amp', '<' => 'lt', '>' => 'gt', '"' => 'quot');

sub inline {
    local $_ = shift;
    s/([&<>"])/&$entities{$1};/g;
    s/`([^`]+)`/<code>$1<\/code>/g;
    s/\*+(\w.*?)\*+/<strong>$1<\/strong>/g;
    s/\b_(.+?)_\b/<em>$1<\/em>/g;
    s/\[(.*?)\]\((\S+?)\)/sprintf '<a href="%s">%s<\/a>', lc $2, ucfirst $1/ge;
    $_;
}

package main;

sub parse {
    my $section = my $root = Node->new(tag => 'body');
    for my $block (split /\n{2,}/, shift) {
        if ($block =~ /^(#+)\s+(.*)/) {
            $section = $root->add(Node->new(tag => 'section'));
            $section->add(Node->new(tag => 'h' . length $1, text => $2));
        } elsif ($block =~ /^\s*(?:[-*]|\d+\.)\s/) {
            my $list = $section->add(Node->new(tag => 'ul'));
            $list->add(Node->new(tag => 'li', text => s/^\s*\S+\s+//r)) for split /\n/, $block;
        } else {
            $section->add(Node->new(tag => 'p', text => $block =~ tr/\n/ /r));
        }
    }
    $root;
}

sub common_words {
    my ($old, $new) = @_;
    my @above = (0) x (@$new + 1);
    for my $word (@$old) {
        my @row = (0);
        for my $at (0 .. $#$new) {
            my $best = $row[$at] > $above[ $at + 1 ] ? $row[$at] : $above[ $at + 1 ];
            push @row, $word eq $new->[$at] ? $above[$at] + 1 : $best;
        }
        @above = @row;
    }
    $above[-1];
}

my $text = do { local $/; <> };
my $html = parse($text)->html;
printf "%d bytes of HTML, with the sum %d\n", length $html, unpack '%32C*', $html;

my (%lines_of, $number, $common);
for my $line (split /\n/, $text) {
    $number++;
    push @{ $lines_of{ lc $1 } }, $number while $line =~ /([[:alpha:]]{3,})/g;
    my @old = split ' ', $line;
    my @new = map { length($_) % 3 ? $_ : scalar reverse } grep { !/^(?:the|an?)$/i } @old;
    $common += common_words(\@old, \@new);
}
my @words = sort { @{ $lines_of{$b} } <=> @{ $lines_of{$a} } or $a cmp $b } keys %lines_of;
printf "%-12s %6d from line %d\n", $_, scalar @{ $lines_of{$_} }, $lines_of{$_}[0] for @words[ 0 .. 19 ];
print "$common words in common\n";
